using System.Reflection;
using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace Twopar.Files;

/// <summary>What PureHDF knows but does not offer. A test covers each, so that an upgrade which moves them is noticed.</summary>
internal static class PureHdfInternals
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>The byte order of a number type. PureHDF refuses big-endian numbers, and misreads them inside complex ones.</summary>
    public static bool IsBigEndian(IH5DataType type)
    {
        var message = type.GetType().GetFields(Members).First(field => field.FieldType.Name == "DatatypeMessage").GetValue(type)!;
        return Property(Property(message, "BitField")!, "ByteOrder")!.ToString() != "LittleEndian";
    }

    /// <summary>Whether a dataset takes its entries from other files.</summary>
    public static bool IsExternal(IH5Dataset dataset) =>
        dataset.Layout.Class == H5DataLayoutClass.VirtualStorage || Property(dataset, "InternalExternalFileList") is not null;

    /// <summary>
    /// The bytes that a dataset without chunks stores, where its layout says. PureHDF makes up zeros for those that are missing.
    /// </summary>
    public static long? StoredBytes(IH5Dataset dataset)
    {
        var layout = Property(dataset, "InternalDataLayout")!;
        return (dataset.Layout.Class, layout.GetType().GetProperty("Properties")?.GetValue(layout)) switch
        {
            (H5DataLayoutClass.Compact, { } storage) => ((byte[])Property(storage, "Data")!).Length,
            (H5DataLayoutClass.Contiguous, { } storage) => (long)(ulong)Property(storage, "Size")!,
            _ => null,
        };
    }

    /// <summary>
    /// The object at an address. The public way searches the whole file each time, which is quadratic in the items of a cell.
    /// </summary>
    public static IH5Object Dereference(NativeFile file, NativeObjectReference1 reference)
    {
        var type = typeof(NativeFile).Assembly.GetType("PureHDF.VOL.Native.NativeNamedReference", throwOnError: true)!;
        var named = Activator.CreateInstance(type, "", Unsafe.BitCast<NativeObjectReference1, ulong>(reference), file);
        return (IH5Object)type.GetMethod("Dereference", Members)!.Invoke(named, BindingFlags.DoNotWrapExceptions, null, null, null)!;
    }

    private static object? Property(object owner, string name) => owner.GetType().GetProperty(name, Members)!.GetValue(owner);
}

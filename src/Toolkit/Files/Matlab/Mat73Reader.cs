using PureHDF;

namespace Twopar.Files;

/// <summary>Reads the variables of a MAT file of version 7.3: HDF5 objects whose attribute MATLAB_class says what they are.</summary>
internal sealed class Mat73Reader(Hdf5File file, Contents contents)
{
    private static readonly string[] Numeric =
        ["double", "single", "logical", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"];

    public void Read(IH5Object item, string name, int depth)
    {
        contents.Budget.Visit(depth);
        var kind = item is IH5UnresolvedLink ? null : Hdf5File.Attribute<string>(item, "MATLAB_class")?.TrimEnd('\0');
        if (kind is null)
            contents.Skip(name, "plain HDF5 data, which does not tell rows from columns (save it as .npz, .mat or .mtx)");
        else if (item.AttributeExists("MATLAB_empty"))
            contents.Skip(name, "empty");
        else if (item is IH5Group sparse && Numeric.Contains(kind) && item.AttributeExists("MATLAB_sparse"))
            contents.Add(name, file.ReadSparse(sparse, SparseRows(item), "jc", "ir"));
        else if (item is IH5Dataset dense && Numeric.Contains(kind))
            file.AddDense(contents, name, dense);
        else if (item is IH5Dataset cell && kind == "cell")
            ReadItems(cell, name, null, depth);
        else if (item is IH5Group fields && kind == "struct")
            ReadFields(fields, name, depth);
        else
            contents.Skip(name, kind == "char" ? "text" : kind == "function_handle" ? "a function handle" : "an object");
    }

    private static long SparseRows(IH5Object item) => item.Attribute("MATLAB_sparse").Type.Size == sizeof(int)
        ? Hdf5File.Attribute<int>(item, "MATLAB_sparse")
        : Hdf5File.Attribute<long>(item, "MATLAB_sparse");

    /// <summary>In an array of structs, each field is a dataset of references without a class.</summary>
    private void ReadFields(IH5Group fields, string name, int depth)
    {
        foreach (var field in fields.Children())
        {
            if (field is IH5Dataset { Type.Class: H5DataTypeClass.Reference } items && !field.AttributeExists("MATLAB_class"))
                ReadItems(items, name, field.Name, depth);
            else
                Read(field, Contents.FieldName(name, field.Name), depth + 1);
        }
    }

    private void ReadItems(IH5Dataset references, string name, string? field, int depth)
    {
        var count = Contents.Count(Hdf5File.Shape(references));
        foreach (var (index, item) in file.Follow(references).Index())
            Read(item, Contents.FieldName(Contents.ItemName(name, index, count), field), depth + 1);
    }
}

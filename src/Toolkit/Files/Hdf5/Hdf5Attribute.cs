namespace Twopar.Files;

/// <summary>A short text or a single number that describes an object. Its type is looked at only when it is asked for.</summary>
internal sealed class Hdf5Attribute(Hdf5Block type, bool isTypeShared, Hdf5Block data)
{
    public string Text => Type.ReadText(data.From(0));

    public double Number => Type.ReadNumber(data.From(0));

    private Hdf5Type Type => Hdf5Type.Parse(isTypeShared ? Hdf5Object.Shared(type.From(0), Hdf5Message.Datatype) : type.From(0));

    /// <summary>The attributes in an object's header and in its fractal heap.</summary>
    public static Dictionary<string, Hdf5Attribute> Of(Hdf5Object owner)
    {
        var attributes = new Dictionary<string, Hdf5Attribute>();
        var inHeap = owner.Messages(Hdf5Message.AttributeInfo).SelectMany(FromHeap);
        foreach (var message in owner.Messages(Hdf5Message.Attribute).Concat(inHeap))
        {
            var (version, flags) = (message.Version("attribute", 1, 3), message.Byte());
            var (nameLength, typeLength, spaceLength) = (message.UInt16(), message.UInt16(), message.UInt16());
            var alignment = version == 1 ? 8 : 1;
            var name = message.Skip(version == 3 ? 1 : 0).Part(nameLength, alignment).Text();
            var type = message.Part(typeLength, alignment);
            message.Part(spaceLength, alignment);
            attributes[name] = new Hdf5Attribute(type, version > 1 && (flags & 0x01) != 0, message.Part(message.Remaining));
        }

        return attributes;
    }

    private static IEnumerable<Hdf5Block> FromHeap(Hdf5Block info)
    {
        const int IdLength = 8, SharedFlag = 0x02;
        info.Version("attribute information", 0, 0);
        var hasCreationOrder = (info.Byte() & 0x01) != 0;
        return FractalHeap.Objects(info.Skip(hasCreationOrder ? 2 : 0), Id);

        // An attribute that is too large for the heap's blocks is none of the marks that say what a variable is.
        static Hdf5Block? Id(Hdf5Block record) => (record.From(IdLength).Byte() & SharedFlag) != 0
            ? throw new UnreadFeatureException("a table of shared messages")
            : FractalHeap.IsHuge(record) ? null : record;
    }
}

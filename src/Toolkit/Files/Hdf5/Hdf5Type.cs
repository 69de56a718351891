namespace Twopar.Files;

/// <summary>The type of a dataset's or an attribute's entries, as far as it matters for matrices.</summary>
/// <param name="Size">The bytes of an entry.</param>
/// <param name="Description">What a variable of this type is, if it is skipped.</param>
internal sealed record Hdf5Type(int Size, string Description)
{
    /// <summary>A complex number is a compound of two floats, and a boolean an enumeration over an integer. Nothing lies deeper.</summary>
    private const int MaxDepth = 2;

    private Class kind;
    private bool isText;

    /// <summary>The members of a compound of real numbers. Those of a complex number come with the real part first.</summary>
    private List<Member> members = [];

    private enum Class
    {
        Integer = 0,
        Float = 1,
        String = 3,
        Compound = 6,
        Reference = 7,
        Enumeration = 8,
        VariableLength = 9,
        Complex = 11,
    }

    /// <summary>How an entry is stored, if it is a real or complex number.</summary>
    public NumberType? Number { get; private init; }

    /// <summary>Whether an entry is the address of an object.</summary>
    public bool IsReference { get; private init; }

    public static Hdf5Type Parse(Hdf5Block message, int depth = 1)
    {
        var (first, bits, size) = (message.Byte(), (int)message.Unsigned(3), message.UInt32());
        var (kind, version) = ((Class)(first & 0x0F), first >> 4);
        if (size is 0 or > int.MaxValue)
            throw message.Damaged("the size of a type is impossible");
        if (version is < 1 or > 5)
            throw new UnreadFeatureException($"HDF5's datatype of version {version}");
        var isText = kind == Class.String || (kind == Class.VariableLength && (bits & 0x0F) == 1);
        var type = new Hdf5Type((int)size, isText ? "text" : "of a type that is not a number") { kind = kind, isText = isText };
        return kind switch
        {
            Class.Integer or Class.Float => type.AsReal(message, bits),
            _ when depth == MaxDepth => type,
            Class.Compound => type.AsCompound(message, bits & 0xFFFF, version),
            Class.Enumeration => type.AsBoolean(message, bits & 0xFFFF, version),
            Class.Complex when bits == 1 && Parse(message, MaxDepth).Number is { } part && size == 2 * part.Size =>
                type with { Number = part with { IsComplex = true } },
            Class.Reference => type with { IsReference = (bits & 0x0F) == 0 && size == message.File.AddressSize },
            _ => type,
        };
    }

    public string ReadText(Hdf5Block entry)
    {
        if (!isText)
            throw entry.Damaged("a name is not a text");
        return Wording.Decode(kind == Class.String ? entry.Take(Size) : entry.File.GlobalHeap.Find(entry)).Split('\0')[0].TrimEnd(' ');
    }

    /// <summary>An entry that is a real number, or a member of one that is a compound.</summary>
    public double ReadNumber(Hdf5Block entry, string? member = null)
    {
        var part = member is null && Number is { IsComplex: false } whole ? new Member("", 0, whole)
            : members.Find(other => other.Name == member) ?? throw entry.Damaged("a number is missing");
        var value = new Values(new double[1]);
        part.Number.Decode(entry.Skip(part.Offset).Take(part.Number.Size).ToArray(), value, 0);
        return value.Real[0];
    }

    /// <summary>Converts whole entries into the values from an offset on. It may change the bytes.</summary>
    public void Decode(Span<byte> entries, Values values, int offset)
    {
        var number = Number!.Value;
        if (members is not [var real, var imaginary] || (real.Offset == 0 && imaginary.Offset == number.Size && Size == number.Stride))
        {
            number.Decode(entries, values, offset);
            return;
        }

        // Octave gives the parts of a single-precision number the room of doubles.
        Span<byte> pair = stackalloc byte[number.Stride];
        for (; !entries.IsEmpty; entries = entries[Size..])
        {
            entries.Slice(real.Offset, number.Size).CopyTo(pair);
            entries.Slice(imaginary.Offset, number.Size).CopyTo(pair[number.Size..]);
            number.Decode(pair, values, offset++);
        }
    }

    /// <summary>The format can describe numbers of any bit layout. Those that fill their bytes in the usual way are read.</summary>
    private Hdf5Type AsReal(Hdf5Block properties, int bits)
    {
        var isUsual = (properties.UInt16(), properties.UInt16()) == (0, 8 * Size);
        if (kind == Class.Float)
        {
            // The flags say that the leading bit is implied and that the bytes are not in the VAX's order, and where the sign is.
            var exponent = Size == 2 ? 5 : Size == 4 ? 8 : 11;
            var mantissa = (8 * Size) - 1 - exponent;
            isUsual &= (bits & 0x70, bits >> 8) == (0x20, (8 * Size) - 1);
            isUsual &= (properties.Byte(), properties.Byte(), properties.Byte(), properties.Byte(), properties.UInt32())
                == (mantissa, exponent, 0, mantissa, (1 << (exponent - 1)) - 1);
        }

        var numberKind = kind == Class.Float ? NumberKind.Float : (bits & 0x08) != 0 ? NumberKind.Signed : NumberKind.Unsigned;
        var number = new NumberType(numberKind, Size, IsBigEndian: (bits & 0x01) != 0);
        return isUsual && number.IsSupported
            ? this with { Number = number }
            : this with { Description = $"made of {8 * Size}-bit numbers in a layout that is not read" };
    }

    private Hdf5Type AsCompound(Hdf5Block properties, int count, int version)
    {
        var parts = new List<Member>();
        while (parts.Count < count)
        {
            var (name, offset) = (Name(properties, version), properties.Unsigned(version < 3 ? 4 : Hdf5Block.WidthFor(Size)));
            var isArray = version == 1 && properties.Part(28).Byte() != 0;
            if (isArray || Parse(properties, MaxDepth).Number is not { } number)
                return this;
            parts.Add(offset + number.Size <= Size ? new(name, (int)offset, number) : throw properties.Damaged("a member overflows"));
        }

        var real = parts.Find(member => member.Name.ToUpperInvariant() is "R" or "RE" or "REAL");
        var imaginary = parts.Find(member => member.Name.ToUpperInvariant() is "I" or "IM" or "IMAG");
        return count == 2 && real is not null && real.Number == imaginary?.Number
            ? this with { members = [real, imaginary], Number = real.Number with { IsComplex = true } }
            : this with { members = parts };
    }

    /// <summary>h5py stores a boolean as an enumeration of FALSE and TRUE.</summary>
    private Hdf5Type AsBoolean(Hdf5Block properties, int count, int version) =>
        count == 2 && Size == 1 && Parse(properties, MaxDepth).Number is { Size: 1 } number
        && (Name(properties, version), Name(properties, version), properties.Byte(), properties.Byte()) is ("FALSE", "TRUE", 0, 1)
            ? this with { Number = number }
            : this;

    private static string Name(Hdf5Block properties, int version) => properties.Text(alignment: version < 3 ? 8 : 1);

    /// <summary>A real number inside a compound.</summary>
    private sealed record Member(string Name, int Offset, NumberType Number);
}

namespace Twopar.Files;

/// <summary>The type in the tag of a MAT 5 data element.</summary>
internal enum Mat5Type
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
}

/// <summary>The first word of a MAT 5 array: its class in the lowest byte, and flags above.</summary>
internal static class Mat5Class
{
    public const int Cell = 1;
    public const int Struct = 2;
    public const int Char = 4;
    public const int Sparse = 5;
    public const int Double = 6;
    public const int UInt64 = 15;
    public const int Function = 16;
    public const int Opaque = 17;
    public const int LogicalFlag = 0x200;
    public const int ComplexFlag = 0x800;
}

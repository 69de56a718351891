using System.IO.Compression;
using System.IO.Hashing;

namespace Twopar.Files;

/// <summary>A zip archive, which is a workbook or NumPy's .npz. It adds the checks that <see cref="ZipArchive"/> leaves out.</summary>
internal static class Archive
{
    public static void Read(Stream stream, Contents contents)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var packed = 0L;
        foreach (var entry in archive.Entries)
        {
            // Members that overlap, as in some decompression bombs, add up to more than the archive.
            contents.Budget.Visit(0);
            if (entry.CompressedLength < 0 || entry.CompressedLength > stream.Length - packed)
                throw new EndOfStreamException();
            packed += entry.CompressedLength;
        }

        if (archive.Entries.Any(NpzReader.IsArray))
            NpzReader.Read(archive, contents);
        else if (archive.GetEntry("xl/workbook.xml") is not null)
            WorkbookReader.Read(archive, stream, contents);
        else if (archive.Entries.Any(entry => entry.FullName is "xl/workbook.bin" or "content.xml"))
            throw new TwoparException(WorkbookReader.OtherKind);
        else
            throw new TwoparException("It is a zip archive without NumPy arrays. If it holds matrix files, unpack it and give the folder.");
    }

    /// <summary>Reads a member, and compares its checksum if it was read to the end.</summary>
    public static T Read<T>(ZipArchiveEntry entry, Budget budget, Func<BinaryInput, T> read)
    {
        using var member = entry.Open();
        using var summed = new Summed(member);
        var input = BinaryInput.Inflating(summed, entry.CompressedLength, entry.Length, budget);
        var result = read(input);
        return input.Remaining > 0 || summed.Crc.GetCurrentHashAsUInt32() == entry.Crc32 ? result : throw new TwoparException(
            $"The checksum of {Wording.Quote(entry.FullName)} is wrong: the file is damaged. Copy or save it again.");
    }

    private sealed class Summed(Stream stream) : ForwardStream
    {
        public Crc32 Crc { get; } = new();

        public override int Read(Span<byte> buffer)
        {
            var read = stream.Read(buffer);
            Crc.Append(buffer[..read]);
            return read;
        }
    }
}

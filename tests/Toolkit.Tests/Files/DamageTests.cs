using System.IO.Compression;
using System.Text;
using Twopar.Files;

namespace Twopar.Tests.Files;

/// <summary>
/// Files that are mutated, cut short or past a limit end in matrices or in a <see cref="TwoparException"/>, and in nothing else.
/// </summary>
public class DamageTests
{
    private const string Market = "%%MatrixMarket matrix ";

    private static readonly Mat5Builder Mat = new(isBigEndian: false);

    private static readonly Dictionary<string, byte[]> Typed = new()
    {
        ["coordinate.mtx"] = Encoding.ASCII.GetBytes(Market + "coordinate complex hermitian\n3 3 3\n1 1 1 0\n3 1 2.5e-1 -1\n3 2 4 1D0\n"),
        ["array.mtx"] = Encoding.ASCII.GetBytes(Market + "array real skew-symmetric\n3 3\n1\n2\n3\n"),
        ["packed.mtx"] = Sample.Gzip(Encoding.ASCII.GetBytes(Market + "array real general\n2 1\n1.5\n2.25\n")),
        ["labels.csv"] = Encoding.UTF8.GetBytes("Title 1\n,0,1\n0,\"1.5\",2+3i\n1,(4,5),6\nnote\n"),
        ["semicolons.csv"] = Encoding.UTF8.GetBytes("sep=;\n2\na;1.234,5;2\nb;3;4 # note\n"),
        ["wide.txt"] = Encoding.Unicode.GetBytes("\uFEFF[1 + 2i\t2\r\n3\t4];\r\n"),
        ["lower.rsa"] = Encoding.ASCII.GetBytes(HarwellBoeingTests.Lower("RSA", "(1P,2E8.1)", " 1.0E+00-2.0E+00\n 3.0E+01")),
        ["dense.npy"] = Npy("(2, 2)", Mat.Doubles(1, 2, 3, 4)),
    };

    /// <summary>Files whose format tells where they should end.</summary>
    public static TheoryData<string> KnownLengths =>
    [
        "octave-binary.mat", "octave-float.mat", "octave-v4.mat", "octave-v6.mat", "octave-v7.mat", "v73.mat.gz", "octave-hdf5.mat.gz",
        "numpy.npz", "scipy-csr.npz", "scipy-bsr.npz", "scipy-coo.npz", "scipy-dia.npz", "packed.mtx", "dense.npy",
        "h5py-earliest.h5.gz", "h5py-1.10.h5.gz", "h5py-2.h5.gz", "h5py-others.h5.gz", "petsc-real-aij.petsc", "openpyxl.xlsx", "lower.rsa",
    ];

    [Theory]
    [MemberData(nameof(KnownLengths))]
    [InlineData("octave-text.mat")]
    [InlineData("coordinate.mtx")]
    [InlineData("array.mtx")]
    [InlineData("labels.csv")]
    [InlineData("semicolons.csv")]
    [InlineData("wide.txt")]
    [InlineData("scipy.rua")]
    [InlineData("petsc-complex-several.petsc")]
    public void A_mutated_file_is_read_or_refused(string name)
    {
        var (original, random) = (Original(name), new Random(name.Length));
        Assert.NotNull(TryRead(name, original));
        var trials = original.Length > 10_000 ? 40 : 300;
        Assert.InRange(Enumerable.Range(0, trials).Count(_ => TryRead(name, Mutation.Of(original, random)) is null), 1, trials);
    }

    [Theory]
    [MemberData(nameof(KnownLengths))]
    public void A_file_that_is_cut_short_gives_no_wrong_matrix(string name)
    {
        var original = Original(name);
        var whole = Sample.Read(name, original)
            .Variables.Where(variable => variable.Matrix is not null)
            .ToDictionary(variable => variable.Name);
        for (var length = 1; length < original.Length; length += 1 + (original.Length / (original.Length > 10_000 ? 30 : 300)))
        {
            var matrices = TryRead(name, original[..length])?.Variables.Where(variable => variable.Matrix is not null) ?? [];
            Assert.All(matrices, variable => Assert.Equal(Sample.Rows(whole[variable.Name].Matrix!), Sample.Rows(variable.Matrix!)));
        }
    }

    [Fact]
    public void A_workbook_with_mutated_parts_is_read_or_refused()
    {
        const int Trials = 150;
        var (original, random) = (Sample.Bytes("openpyxl.xlsx"), new Random(1));
        Assert.InRange(Enumerable.Range(0, Trials).Count(_ => TryRead("A.xlsx", Sample.Written(Repack)) is null), 1, Trials - 1);

        // The archive stays sound, so that the damage gets past its checksums.
        void Repack(Stream stream)
        {
            stream.Write(original);
            using var archive = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true);
            using var part = archive.Entries[random.Next(archive.Entries.Count)].Open();
            var mutated = Mutation.Of(Sample.Written(part.CopyTo), random);
            part.SetLength(0);
            part.Write(mutated);
        }
    }

    [Fact]
    public void A_changed_bit_in_an_archive_is_noticed()
    {
        var array = new OutputArray.Dense("A", [1, 1], IsReal: true, [1.5]);
        var bytes = Sample.Written(stream => NumPyWriter.WriteArchive(stream, [array], CancellationToken.None));
        bytes[bytes.AsSpan().IndexOf(Mat.Doubles(1.5))] ^= 1;
        Assert.Contains("checksum", Sample.Refusal("A.npz", bytes));
    }

    [Fact]
    public void A_size_that_a_header_claims_is_not_allocated()
    {
        (string Name, byte[] Bytes)[] claims =
        [
            ("A.mtx", Encoding.ASCII.GetBytes(Market + "array real general\n40000 40000\n1\n")),
            ("A.mtx", Encoding.ASCII.GetBytes(Market + "array real symmetric\n40000 40000\n1\n")),
            ("A.mtx", Encoding.ASCII.GetBytes(Market + "coordinate real general\n9 9 2000000000\n1 1 1\n")),
            ("A.mtx", Encoding.ASCII.GetBytes(Market + "coordinate real general\n2000000000 2000000000 1\n1 1 1\n")),
            ("A.mat", Encoding.ASCII.GetBytes("# name: A\n# type: matrix\n# rows: 40000\n# columns: 40000\n 1\n")),
            ("A.mat", Encoding.ASCII.GetBytes("# name: A\n# type: range\n# base, limit, increment\n1 2e9 1\n")),
            ("A.mat", [.. Mat.Integers(0, 40000, 40000, 0, 2), .. "A\0"u8, .. Mat.Doubles(1)]),
            ("A.mat", Mat.File(Mat.Compressed(Mat.Array(6, "A", 10000, 10000, Mat.Integers(9, 800_000_000))))),
            ("A.mat", Sample.Bytes("v73-claim.mat.gz")),
            ("A.rua", Encoding.ASCII.GetBytes("T\n3 1 1 1\nRUA 9 2000000000 9 0\n(2I2) (2I2) (2F4.1)\n 1 1\n")),
            ("A.rua", Encoding.ASCII.GetBytes("T\n3 1 1 1\nRUA 9 1 2000000000 0\n(2I11) (2I2) (2F4.1)\n 1 2000000001\n 1 1\n")),
            ("A.petsc", new Mat5Builder(isBigEndian: true).Integers(1211216, 2_000_000_000, 9, 2_000_000_000, 1)),
            ("A.petsc", new Mat5Builder(isBigEndian: true).Integers(1211216, 40000, 40000, -1, 0, 0)),
            ("A.npy", Npy("(40000, 40000)", Mat.Doubles(1))),
        ];
        Assert.All(claims, claim =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            Sample.Refusal(claim.Name, claim.Bytes, memory: long.MaxValue);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 22);
        });
    }

    [Fact]
    public void A_decompression_bomb_is_refused_before_it_is_unpacked()
    {
        // 20000² bytes that would become doubles, behind as few packed bytes as could hold them.
        var noise = new byte[400_000];
        new Random(1).NextBytes(noise);
        var bomb = Mat.File(Mat.Compressed(Mat.Array(6, "A", 20000, 20000, Mat.Integers(2, 400_000_000), noise)));
        Assert.Contains("decompression bomb", Sample.Refusal("A.mat", bomb, memory: long.MaxValue));
    }

    [Fact]
    public void A_gzip_bomb_is_refused_before_it_is_parsed()
    {
        var zeros = Sample.Gzip(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("0\n", 1 << 22))));
        var header = Sample.Gzip(Encoding.ASCII.GetBytes(Market + "array real general\n40000 40000\n"));
        Assert.InRange(zeros.Length, 1, (1 << 23) / 900);
        byte[] bomb = [.. header, .. Enumerable.Repeat(zeros, 100).SelectMany(member => member)];
        Assert.Contains("decompression bomb", Sample.Refusal("A.mtx.gz", bomb));
    }

    [Fact]
    public void An_endless_line_is_refused() =>
        Assert.Contains("longer than the limit",
            Sample.Refusal("A.mtx.gz", Sample.Gzip([.. Encoding.ASCII.GetBytes(Market).AsSpan(), .. Filled(1 << 26)])));

    [Fact]
    public void Deep_nesting_is_refused()
    {
        var cell = Enumerable.Range(0, 40).Aggregate(
            Mat.Array(6, "", 1, 1, Mat.Element(2, [1])), (inner, _) => Mat.Array(1, "R", 1, 1, inner));
        var text = string.Concat(Enumerable.Repeat("# name: R\n# type: cell\n# rows: 1\n# columns: 1\n", 10_000));
        Assert.Contains("nested past the limit", Sample.Refusal("A.mat", Mat.File(cell)));
        Assert.Contains("nested past the limit", Sample.Refusal("A.mat", text));
        Assert.Contains("nested past the limit", Sample.Refusal("A.mat", Sample.Bytes("v73-loop.mat.gz")));
    }

    [Fact]
    public void Data_in_other_files_is_not_followed() =>
        Assert.Contains("other files", Assert.Throws<TwoparException>(() => MatrixSet.Load(Sample.PathOf("v73-external.mat.gz"))).Message);

    [Fact]
    public void An_HDF5_dataset_that_is_larger_than_its_storage_is_refused()
    {
        // The dimensions and maximal dimensions of the 2×2 matrix Z.
        var bytes = Sample.Bytes("v73-big-endian.mat.gz");
        var at = bytes.AsSpan().IndexOf(Mat.Integers(2, 0, 2, 0, 2, 0, 2, 0));
        (bytes[at], bytes[at + 16]) = (1, 1);
        Assert.Contains("damaged", Sample.Refusal("A.mat", bytes));
    }

    [Fact]
    public void More_memory_than_the_machine_has_is_refused() =>
        Assert.Contains("memory", Sample.Refusal("A.npy", Npy("(1000,)", new byte[8000]), memory: 4000));

    [Fact]
    public void A_pickle_is_refused() => Assert.Contains("pickled", Sample.Refusal("A.npy", [0x80, 4, 0x95, 1, 0, 0]));

    [Fact]
    public void Reading_can_be_cancelled() =>
        Assert.ThrowsAny<OperationCanceledException>(
            () => MatrixSet.Load(Sample.PathOf("octave-v7.mat"), new CancellationToken(canceled: true)));

    private static byte[] Original(string name) => Typed.GetValueOrDefault(name) ?? Sample.Bytes(name);

    private static byte[] Filled(int length)
    {
        var blanks = new byte[length];
        Array.Fill(blanks, (byte)' ');
        return blanks;
    }

    private static byte[] Npy(string shape, byte[] data)
    {
        var header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}, }}\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. data];
    }

    private static Contents? TryRead(string name, byte[] bytes)
    {
        try
        {
            return Sample.Read(name, bytes);
        }
        catch (TwoparException refusal)
        {
            Assert.StartsWith(name + ": ", refusal.Message);
            Assert.DoesNotContain(refusal.Message, char.IsControl);
            return null;
        }
    }
}

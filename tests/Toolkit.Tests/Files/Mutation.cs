namespace Twopar.Tests.Files;

internal static class Mutation
{
    /// <summary>A file with up to three bytes changed, put in or taken out, or with its end cut off.</summary>
    public static byte[] Of(byte[] original, Random random)
    {
        var bytes = original.ToList();
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Count > 0; changes--)
        {
            var at = random.Next(bytes.Count);
            var replacement = random.Next(2) == 0 ? (byte)random.Next(256) : (byte)"\0\u007F\u00FF019,;.-e\"#( \t\n"[random.Next(17)];
            Action[] mutations =
            [
                () => bytes[at] = replacement, () => bytes[at] = replacement, () => bytes[at] ^= (byte)(1 << random.Next(8)),
                () => bytes.Insert(at, replacement), () => bytes.RemoveAt(at), () => bytes.RemoveRange(at, bytes.Count - at),
            ];
            mutations[random.Next(mutations.Length)]();
        }

        return [.. bytes];
    }
}

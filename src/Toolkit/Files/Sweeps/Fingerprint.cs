using System.IO.Hashing;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using Twopar.Sweeps;

namespace Twopar.Files;

/// <summary>A number that tells one piece of work from another.</summary>
internal static class Fingerprint
{
    /// <summary>So many bits are dropped that a double holds the rest, since that is what files have.</summary>
    private const int DroppedBits = 16;

    /// <summary>The fingerprint of this version, of every entry of a problem's matrices with their factors, and of some settings.</summary>
    public static long Of(Problem problem, IEnumerable<string> settings)
    {
        var hash = new XxHash3();
        var version = typeof(Problem).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;
        Add(SweepRecords.Version);
        foreach (var setting in settings.Prepend(version ?? ""))
            hash.Append(Encoding.UTF8.GetBytes(setting + '\0'));
        foreach (var summand in problem.Form.Equations.SelectMany(equation => equation.Summands))
        {
            Add(summand.Matrix.RowCount);
            Array.ForEach(summand.Parts, Add);
            foreach (var entry in StoredEntries.Of(summand.Matrix))
                Add(entry);
        }

        return (long)(hash.GetCurrentHashAsUInt64() >> DroppedBits);

        void Add<T>(T value)
            where T : struct => hash.Append(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));
    }
}

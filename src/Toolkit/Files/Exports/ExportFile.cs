using System.Text.RegularExpressions;

namespace Twopar.Files;

internal enum FiniteElementCode
{
    CalculiX,
    Abaqus,
}

/// <summary>A matrix that a finite-element code has exported. Such a file has no header, so only its name tells what it is.</summary>
/// <param name="Path">The file.</param>
/// <param name="Code">The program that names its files so.</param>
/// <param name="Job">The name of the job.</param>
/// <param name="Step">The step of an Abaqus job that wrote it.</param>
/// <param name="Name">The name that the matrix answers to, or null for a load vector.</param>
internal sealed partial record ExportFile(string Path, FiniteElementCode Code, string Job, string Step, string? Name)
{
    public const string Stiffness = "K";

    public string FileName => System.IO.Path.GetFileName(Path);

    public string Role => Name switch
    {
        Stiffness => "stiffness",
        "M" => "mass",
        "C" => "viscous damping",
        _ => "structural damping",
    };

    /// <summary>What a file is by its name, unless it has been converted to Matrix Market and kept that name.</summary>
    public static ExportFile? Of(string path)
    {
        var (stem, extension) = (MatrixFile.Stem(path), MatrixFile.Extension(path));
        var export = extension is ".sti" or ".mas" ? new(path, FiniteElementCode.CalculiX, stem, "", extension == ".sti" ? Stiffness : "M")
            : extension == ".mtx" && AbaqusStem().Match(stem) is { Success: true, Groups: var parts }
                ? new ExportFile(path, FiniteElementCode.Abaqus, parts["job"].Value, parts["step"].Value, AbaqusName(parts["kind"].Value))
            : null;
        return export is null || MatrixFile.HasBanner(path) ? null : export;
    }

    /// <summary>Structural damping enters an equation as i·D, not as λ·C, so it must not pass for the viscous one.</summary>
    private static string? AbaqusName(string kind) => kind.ToUpperInvariant() switch
    {
        "STIF" => Stiffness,
        "MASS" => "M",
        "DMPV" => "C",
        "DMPS" => "D",
        _ => null,
    };

    [GeneratedRegex("^(?<job>.+)_(?<kind>STIF|MASS|DMPV|DMPS|LOAD)(?<step>[0-9]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex AbaqusStem();
}

namespace Twopar.Cli.Tests;

/// <summary>A folder that lasts for one test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("twopar-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>Writes files, and returns the folder.</summary>
    public string With(params (string Name, string Text)[] files)
    {
        foreach (var (name, text) in files)
            File.WriteAllText(this[name], text);
        return Folder;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

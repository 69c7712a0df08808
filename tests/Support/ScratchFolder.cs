namespace IndexLedger.TestSupport;

/// <summary>A temporary folder, deleted with all that is in it.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("indexledger-test-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <returns>The file's path.</returns>
    public string Write(string name, string text)
    {
        var file = new FileInfo(this[name]);
        file.Directory?.Create();
        File.WriteAllText(file.FullName, text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}

namespace IndexLedger.Tests.Database;

/// <summary>A temporary folder that only its owner can enter, like root's home.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("indexledger-test-");

    public string Root => _root.FullName;

    public string this[string name] => Path.Combine(Root, name);

    public void Dispose() => _root.Delete(recursive: true);
}

namespace IndexLedger.Ledger;

/// <summary>Told how far long work has come. Called from any thread.</summary>
public interface IWorkProgress
{
    void Report(string task, double done, double total);
}

public sealed class NoProgress : IWorkProgress
{
    public void Report(string task, double done, double total) { }
}

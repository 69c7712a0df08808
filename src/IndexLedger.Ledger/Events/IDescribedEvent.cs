namespace IndexLedger.Ledger.Events;

/// <summary>An event that gives its own sentence for the audit log, which then need not know its feature.</summary>
internal interface IDescribedEvent
{
    string Describe(Stamp stamp);
}

namespace IndexLedger.Ledger.Subscribers;

public enum FileKind
{
    Levels,
    Constituents,
    NextOpen,
    ProForma,
    Actions,
    Notices,
}

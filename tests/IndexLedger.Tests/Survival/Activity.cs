namespace IndexLedger.Tests.Survival;

/// <summary>How far a command is into the database. Each implies the one before.</summary>
internal enum Activity
{
    Away,
    Connected,
    Writing,
}

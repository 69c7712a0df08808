namespace IndexLedger.Files.Input;

/// <summary>The universe and the day that a whole list of members describes.</summary>
internal sealed record UniverseDay(string Universe, LocalDate Date);

using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>A fact, and where it was read.</summary>
/// <param name="FileIndex">Counts the tables of the import, from 0.</param>
internal readonly record struct LocatedFact(Fact Fact, int FileIndex, int Line);

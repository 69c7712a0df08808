using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>
/// How one file, or one table in an archive or a workbook, was read. The ledger keeps it with the import.
/// </summary>
/// <param name="Sha256">Of the file as it was given, packed or not.</param>
/// <param name="Rows">Those that were read, without those set aside.</param>
/// <param name="SetAside">
/// The first <see cref="MostSetAsideKept"/> of the <paramref name="SetAsideCount"/> rows that gave no fact.
/// </param>
public sealed record FileRead(
    string Name,
    string Sha256,
    FactKind Kind,
    int Rows,
    string[] Notes,
    SetAsideRow[] SetAside,
    int SetAsideCount
)
{
    public const int MostSetAsideKept = 100;
}

public sealed record SetAsideRow(int Line, string Reason);

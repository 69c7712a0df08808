using IndexLedger.Engine;
using IndexLedger.Files.Reports;

namespace IndexLedger.Ledger.Queries;

/// <summary>What the queries' tables share.</summary>
internal static class Reports
{
    /// <summary>For a column that a person needs to see only sometimes. CSV and JSON always have it.</summary>
    public static Show ShownIf(bool isWanted, Show show = Show.Text) => isWanted ? show : Show.Hidden;

    /// <summary>Both ends are included, and either may be open.</summary>
    public static bool IsWithin(this LocalDate date, LocalDate? from, LocalDate? to) =>
        (from ?? Dates.Beginning) <= date && date <= (to ?? Dates.End);

    public static void RequireInOrder(LocalDate? from, LocalDate? to)
    {
        if (from > to)
            throw new RefusalException($"The first day, {from:R}, is after the last, {to:R}.");
    }
}

namespace IndexLedger.Files.Reports;

/// <summary>
/// Gives each column one type. Its cells decide. A column with none takes the type that it has on other days, so that
/// a folder of files reads as one table.
/// </summary>
internal static class CellTypes
{
    /// <summary>The level as published. It is held as text, so that CSV keeps both of its decimals.</summary>
    private const string Official = "official";

    private static readonly string[] DateNames =
    [
        "date",
        "from",
        "to",
        "through",
        "published_through",
        "announced",
        "joined",
        "left",
        "peak",
        "trough",
        "recovered",
        "ceases_after",
        "methodology_review_due",
    ];

    private static readonly string[] InstantNames = ["time", "failing_since", "last_delivered", "paused_until"];

    private static readonly string[] FlagNames =
    [
        "alerts",
        "annualised",
        "back_tested",
        "can_be_released",
        "carried",
        "includes_back_test",
        "includes_inherited",
        "inherited",
        "required",
        "stopped",
        "through_the_service",
    ];

    private static readonly string[] WholeNames =
    [
        "age_days",
        "facts_position",
        "failures",
        "known_from",
        "position",
        "queued_through",
        "restated_under_case",
        "version",
    ];

    private static readonly string[] NumberNames =
    [
        Official,
        "base_value",
        "beta",
        "divisor",
        "effective_count",
        "fx",
        "tracking_error",
        "turnover",
    ];

    private static readonly string[] NumberEndings =
    [
        "_return",
        "_points",
        "_weight",
        "_bp",
        "_drawdown",
        "_volatility",
    ];

    public static CellType Of(Report report, int column)
    {
        var found = report.Rows.Select(row => ValueOf(report, row, column)).OfType<object>().Select(Of).ToHashSet();
        if (found.Count == 0)
            return Usual(report, report.Columns[column]);
        if (found.Count == 1)
            return found.Single();
        return found.SetEquals([CellType.Whole, CellType.Number]) ? CellType.Number : CellType.Text;
    }

    public static object? ValueOf(Report report, object?[] row, int column) =>
        row[column] is string text && report.Columns[column].Name == Official ? decimal.Parse(text) : row[column];

    /// <summary>The nearest double. A cast from a decimal can miss it by a bit.</summary>
    public static double ToDouble(object number) => number is double exact ? exact : double.Parse($"{number}");

    private static CellType Of(object cell) =>
        cell switch
        {
            int or long => CellType.Whole,
            decimal or double => CellType.Number,
            bool => CellType.Flag,
            LocalDate => CellType.Date,
            Instant => CellType.Instant,
            _ => CellType.Text,
        };

    private static CellType Usual(Report report, Column column)
    {
        // A basket marks each holding that had no close, and a table of levels counts them.
        bool countsCarried = column.Name == "carried" && report.ColumnOf("id") < 0;
        if (column.Show == Show.Whole || countsCarried)
            return CellType.Whole;
        return column.Show is Show.Text or Show.Hidden ? ByName(column.Name) : CellType.Number;
    }

    private static CellType ByName(string name)
    {
        bool EndsWith(string ending) => name.EndsWith(ending, StringComparison.Ordinal);
        if (DateNames.Contains(name) || EndsWith("_date"))
            return CellType.Date;
        if (InstantNames.Contains(name) || EndsWith("_at"))
            return CellType.Instant;
        if (FlagNames.Contains(name))
            return CellType.Flag;
        if (WholeNames.Contains(name))
            return CellType.Whole;
        return NumberNames.Contains(name) || NumberEndings.Any(EndsWith) ? CellType.Number : CellType.Text;
    }
}

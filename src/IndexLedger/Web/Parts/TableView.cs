using IndexLedger.Files.Reports;

namespace IndexLedger.Web.Parts;

/// <summary>How a page wants a report shown. <see cref="TableLayout"/> works out the cells.</summary>
/// <param name="WhenEmpty">Shown in place of no rows. It says what to do next.</param>
internal sealed record TableView(ConsolePage Page, Report Report, string WhenEmpty = "")
{
    /// <summary>The columns, in order, less any that are blank. By default those that the report shows.</summary>
    public string[]? Columns { get; init; }

    /// <summary>True for the one table of a page that the address sorts, filters and pages.</summary>
    public bool IsMain { get; init; }

    /// <summary>The columns that a phone has room for. By default all, scrolling sideways.</summary>
    public string[]? OnPhones { get; init; }

    public bool IsReversed { get; init; }

    public bool ShowsNotes { get; init; }

    /// <summary>Replaces a column's usual link.</summary>
    public ColumnLink? Link { get; init; }
}

using System.Text.Json.Serialization;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Intake;

internal sealed record FilesRefused(string Supplier, string[] Files, string Reason) : IDescribedEvent
{
    /// <summary>
    /// Where it held actions, share counts or members, whose lack no level would show: the constituents that it names.
    /// </summary>
    public string[]? Ids { get; init; }

    string IDescribedEvent.Describe(Stamp stamp) => $"Refused {Words.Some(Files)} from {Supplier}. {Reason}";
}

/// <summary>Rows that came to the inbox and are not facts until an operator gives a reason.</summary>
internal sealed record RowsSetAside(FileRead[] Files, string Reason, Fact[] Facts) : IDescribedEvent
{
    /// <summary>The recorded actions that they would move to another day.</summary>
    public Fact[]? Replaced { get; init; }

    /// <summary>True for baskets that somebody submitted, which are not facts until an operator accepts them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsSubmission { get; init; }

    string IDescribedEvent.Describe(Stamp stamp) =>
        $"Set aside {Words.Count(Facts.Length, "row")} of {Words.Some([.. Files.Select(file => file.Name)])} for an "
        + $"operator. {Reason}";
}

internal sealed record InboxItemClosed(bool Accepted, string Reason) : IDescribedEvent
{
    string IDescribedEvent.Describe(Stamp stamp) =>
        $"{(Accepted ? "Accepted" : "Dismissed")} inbox item {InboxItem.NumberOf(stamp.Stream)}. Reason: {Reason}";
}

internal sealed class IntakeFeature : IFeature
{
    public IReadOnlyList<EventType> Events =>
        [
            new("files_refused", typeof(FilesRefused)),
            new("rows_set_aside", typeof(RowsSetAside), IsBulky: true),
            new("inbox_item_closed", typeof(InboxItemClosed)),
        ];
}

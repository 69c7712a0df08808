using System.Text;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Http;
using IndexLedger.Ledger.Facts;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages;

/// <summary>
/// One close, rate or action, typed in. It is read as a file of one row, and so meets the same checks.
/// </summary>
[Authorize(Access.Operator)]
internal sealed class CorrectPage : PreviewPage<CorrectPage.Field[]>
{
    public static readonly string[] Kinds = ["close", "rate", "action"];

    private static readonly Field[] Fields =
    [
        new("id", "Security", "close action"),
        new("date", "Date", "close rate", InputType: "date"),
        new("close", "Close, as traded", "close"),
        new("ex_date", "Ex-date", "action", InputType: "date"),
        new("type", "Action", "action") { Choices = [.. Words.NamesOf<ActionType>()] },
        new("amount", "Cash for each share", "action"),
        new("ratio", "Ratio: new shares for one old", "action"),
        new("price", "Price of the rights, the child or the exit", "action"),
        new("other", "Child, acquirer or successor", "action"),
        new("currency", "Currency", "rate action"),
        new("per_usd", "Units for one US dollar", "rate"),
        new("action_id", "Its id, where it replaces an action that has one", "action"),
    ];

    public string Kind => Kinds.FirstOrDefault(kind => kind == ValueOf("kind"), Kinds[0]);

    public Task<IActionResult> OnPostAsync() => HandleFormAsync(CorrectAsync);

    protected override Task<Field[]> ReadAsync() => Task.FromResult(Fields);

    private static string Quote(string? cell) => $"\"{cell?.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private async Task<IActionResult?> CorrectAsync()
    {
        string[] columns =
        [
            .. Fields.Where(field => field.Kinds.Split(' ').Contains(Kind)).Select(field => field.Name),
        ];
        string csv = $"{string.Join(',', columns)}\n{string.Join(',', columns.Select(FormValue).Select(Quote))}\n";
        var options = ReadOptions.Parse(name => name == "decimal" ? "point" : null) with { Supplier = "the console" };
        var input = InputReader.Read([InputFile.Of("form", Encoding.UTF8.GetBytes(csv))], options);
        if (input.Facts.Count == 0)
            throw new UsageException($"Fill in the {Kind}.");

        await PreviewOrRecordAsync([csv], (reason, dryRun) => new ImportFacts(Actor, input, reason, dryRun));
        return null;
    }

    /// <param name="Name">That of its column in a file.</param>
    /// <param name="Kinds">Those that read it, with spaces between.</param>
    public sealed record Field(string Name, string Label, string Kinds, string InputType = "text")
    {
        public string[] Choices { get; init; } = [];
    }
}

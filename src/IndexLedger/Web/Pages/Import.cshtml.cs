using System.Security.Cryptography;
using System.Text;
using IndexLedger.Engine;
using IndexLedger.Files.Input;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages;

/// <summary>
/// The files stay in the browser, which sends them once to be previewed and again to be recorded.
/// So nothing waits on a node, and a fingerprint proves that what is recorded is what was shown.
/// </summary>
[Authorize(Access.Operator), Upload]
internal sealed class ImportPage : ConsolePage<Report>
{
    public ImportResult? Result { get; private set; }

    public string Fingerprint { get; private set; } = "";

    /// <summary>Set once it is recorded.</summary>
    public long? Position { get; private set; }

    /// <summary>Those that it would open or, once recorded, did.</summary>
    public IReadOnlyList<CaseRecord> Cases { get; private set; } = [];

    public Task<IActionResult> OnPostAsync() =>
        ActAsync(async () =>
        {
            if (!Request.Form.Files.Any(file => file.FileName.Length > 0))
                throw new UsageException("Choose one or more files.");
            var input = InputReader.Read(await Uploads.ReadAllAsync(Request), ReadOptions.Parse(Typed));
            string?[] parts =
            [
                .. input.Files.Select(file => $"{file.Name} {file.Sha256}"),
                .. ReadOptions.Fields.Select(field => Typed(field.Name)),
                (await Reading.View.LastAsync(StreamRange.Under(Streams.Imports)))?.Hash,
            ];
            Fingerprint = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))));
            Result = (await Call.SendAsync<Recorded<ImportResult>>(new ImportFacts(Actor, input, DryRun: true))).Result;
            Cases = Result.WouldOpen;
            if (Typed("confirm") is not { } confirmed)
                return null;
            if (confirmed != Fingerprint)
            {
                throw new UsageException(
                    "Nothing was recorded: the files or the ledger have changed since the preview. Here is a new one."
                );
            }

            var (result, position) = await Call.SendAsync<Recorded<ImportResult>>(
                new ImportFacts(Actor, input, Typed("reason"))
            );
            (Result, Position) = (result, position);
            await Call.SendAsync(new AssessCorrections());
            Cases = (
                await CaseRecord.AllAsync(await Reading.Ledger.ViewAsync(KnownAt.Now, HttpContext.RequestAborted))
            ).FindAll(record => record.Changed > position);
            return null;
        });

    public static Report Files(ImportResult result) =>
        Report.Of(
            "Files read",
            result.Files,
            ("file", Show.Text, file => file.Name),
            ("kind", Show.Text, file => Words.Name(file.Kind)),
            ("rows", Show.Whole, file => file.Rows),
            ("set_aside", Show.Whole, file => file.SetAsideCount),
            ("how_it_was_read", Show.Text, file => string.Join("; ", file.Notes))
        );

    public static Report SetAside(ImportResult result) =>
        Report.Of(
            "Rows set aside",
            result.Files.SelectMany(file => file.SetAside.Select(row => (file.Name, Row: row))),
            ("file", Show.Text, entry => entry.Name),
            ("line", Show.Whole, entry => entry.Row.Line),
            ("reason", Show.Text, entry => entry.Row.Reason)
        );

    public static Report Corrections(ImportResult result) =>
        Report.Of(
            "Corrections",
            result.WeightiestFirst.Take(200),
            ("fact", Show.Text, correction => correction.Was.Topic()),
            ("recorded", Show.Text, correction => correction.Was.Statement()),
            ("in_the_file", Show.Text, correction => correction.Now?.Statement())
        );

    protected override Task<Report> ReadAsync() =>
        Reading.AskAsync(new AuditLogQuery(Kind: "import_recorded", Last: 10));
}

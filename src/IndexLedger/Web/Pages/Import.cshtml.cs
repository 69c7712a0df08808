using System.Security.Cryptography;
using System.Text;
using IndexLedger.Files.Input;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages;

/// <summary>
/// The files stay in the browser, which sends them once to be previewed and again to be recorded.
/// So nothing waits on a node, and a fingerprint proves that what is recorded is what was shown.
/// </summary>
[Authorize(Access.Operator)]
[Upload]
internal sealed class ImportPage : ConsolePage<Report>
{
    private const int EarlierImportsShown = 10;

    /// <summary>Set once files are sent and read.</summary>
    public ImportOutcome? Outcome { get; private set; }

    public bool HasReadOptions => ReadOptions.Fields.Any(option => FormValue(option.Name) is not null);

    public TableView EarlierImportsTable =>
        new(this, Data, "None yet. Start with prices (date, id, close) and a universe (universe, id, added).")
        {
            IsReversed = true,
        };

    public Task<IActionResult> OnPostAsync() => HandleFormAsync(PreviewOrRecordAsync);

    protected override Task<Report> ReadAsync() =>
        Reading.AskAsync(new AuditLogQuery(Kind: "import_recorded", Last: EarlierImportsShown));

    private async Task<IActionResult?> PreviewOrRecordAsync()
    {
        var input = await ReadFilesAsync();
        string fingerprint = await FingerprintAsync(input);
        var (preview, _) = await Call.SendAsync<Recorded<ImportResult>>(new ImportFacts(Actor, input, DryRun: true));
        Outcome = new ImportOutcome(this, preview, preview.WouldOpen, fingerprint);

        if (FormValue("confirm") is not { } confirmed)
            return null;
        if (confirmed != fingerprint)
        {
            throw new UsageException(
                "Nothing was recorded: the files or the ledger have changed since the preview. Here is a new one."
            );
        }

        var command = new ImportFacts(Actor, input, FormValue("reason"));
        var (result, position) = await Call.SendAsync<Recorded<ImportResult>>(command);
        // Set before the assessment, so that the page says that it is recorded even if that is refused.
        Outcome = Outcome with { Result = result, Position = position };
        Outcome = Outcome with { Cases = await AssessAsync(position) };
        return null;
    }

    private async Task<InputRead> ReadFilesAsync()
    {
        if (!Request.Form.Files.Any(file => file.FileName.Length > 0))
            throw new UsageException("Choose one or more files.");

        var files = await Uploads.ReadAllAsync(Request);
        return InputReader.Read(files, ReadOptions.Parse(FormValue));
    }

    /// <summary>Of all that decides an import: the files, how they are read, and the imports before it.</summary>
    private async Task<string> FingerprintAsync(InputRead input)
    {
        var lastImport = await Reading.View.LastAsync(StreamRange.Under(Streams.Imports));
        string?[] parts =
        [
            .. input.Files.Select(file => $"{file.Name} {file.Sha256}"),
            .. ReadOptions.Fields.Select(option => FormValue(option.Name)),
            lastImport?.Hash,
        ];
        byte[] text = Encoding.UTF8.GetBytes(string.Join('\n', parts));
        return Convert.ToHexStringLower(SHA256.HashData(text));
    }

    /// <summary>Gives the cases that were opened or changed after the import's position.</summary>
    private async Task<List<CaseRecord>> AssessAsync(long position)
    {
        await Call.SendAsync(new AssessCorrections());
        var now = await Reading.Ledger.ViewAsync(KnownAt.Now, HttpContext.RequestAborted);
        var cases = await CaseRecord.AllAsync(now);
        return cases.FindAll(record => record.Changed > position);
    }
}

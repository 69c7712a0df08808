using System.Security.Cryptography;
using System.Text;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Web.Pages;

/// <summary>
/// A page that shows what some facts would do, and then records them. Nothing waits on a node between the two, and a
/// fingerprint proves that what is recorded is what was shown.
/// </summary>
internal abstract class PreviewPage<TData> : ConsolePage<TData>
    where TData : class
{
    /// <summary>Set once there is something to preview.</summary>
    public ImportOutcome? Outcome { get; private set; }

    /// <summary>What was typed; at first, what the link that led here gives.</summary>
    public string? ValueOf(string name) => Request.HasFormContentType ? FormValue(name) : QueryValue(name);

    /// <summary>Records them too, where the form confirms this very preview.</summary>
    /// <param name="inputs">All that decides the facts, beside the imports before them.</param>
    /// <param name="command">Makes the command from the reason, and whether it is a dry run.</param>
    protected async Task PreviewOrRecordAsync(IEnumerable<string?> inputs, Func<string?, bool, object> command)
    {
        string fingerprint = await FingerprintAsync(inputs);
        var (preview, _) = await Call.SendAsync<Recorded<ImportResult>>(command(null, true));
        Outcome = new ImportOutcome(this, preview, preview.WouldOpen, fingerprint);
        if (FormValue("confirm") is not { } confirmed)
            return;
        if (confirmed != fingerprint)
        {
            throw new UsageException(
                "Nothing was recorded: the files or the ledger have changed since the preview. Here is a new one."
            );
        }

        var (result, position) = await Call.SendAsync<Recorded<ImportResult>>(command(FormValue("reason"), false));

        // Set before the assessment, so that the page says that it is recorded even if that is refused.
        Outcome = Outcome with { Result = result, Position = position };
        Outcome = Outcome with { Cases = await AssessAsync(position) };
    }

    private async Task<string> FingerprintAsync(IEnumerable<string?> inputs)
    {
        var lastImport = await Reading.View.LastAsync(StreamRange.Under(Streams.Imports));
        byte[] text = Encoding.UTF8.GetBytes(string.Join('\n', inputs.Append(lastImport?.Hash)));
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

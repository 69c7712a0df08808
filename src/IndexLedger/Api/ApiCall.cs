using IndexLedger.Files.Input;
using IndexLedger.Files.Reports;
using IndexLedger.Hosting;
using IndexLedger.Http;
using IndexLedger.Ledger.Profiles;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Api;

/// <summary>One request to the API, which answers a query with a page of its report.</summary>
public sealed class ApiCall(IHttpContextAccessor requests, LedgerStore ledger, ServiceOptions options)
    : LedgerCall(requests, ledger, options)
{
    internal async Task<IResult> AnswerAsync(IQuery query)
    {
        var paging = Paging.Parse(Context.Request);
        var reading = await ReadAsync();
        var report = await reading.AskAsync(query);
        return ReportResults.Create(Context, report, paging);
    }

    /// <summary>For a question about one day of an index, which is by default the last one published.</summary>
    internal async Task<IResult> AnswerForDayAsync(string index, string? on, Func<LocalDate, IQuery> queryFor)
    {
        var paging = Paging.Parse(Context.Request);
        var reading = await ReadAsync();
        var day = RequestValues.ParseDate(on) ?? await reading.LastDayAsync(index);
        var report = await reading.AskAsync(queryFor(day));
        return ReportResults.Create(Context, report, paging);
    }

    /// <summary>For an answer to uploaded files, which has no address for a next page.</summary>
    internal async Task<IResult> AnswerWholeAsync(IQuery query)
    {
        var report = await (await ReadAsync()).AskAsync(query);
        return ReportResults.Create(Context, report, Paging.Parse(Context.Request) with { Limit = report.Rows.Count });
    }

    /// <summary>How the query says to read files, with the profile that it names.</summary>
    internal async Task<ReadOptions> ReadFileOptionsAsync()
    {
        var given = UsageException.OnRefusal(() => ReadOptions.Parse(option => Context.Request.Query[option]));
        return given.Profile is null ? given : await ReadProfiles.ApplyAsync(given, (await ReadAsync()).View);
    }

    /// <summary>For a report that does not come from the ledger.</summary>
    internal IResult Answer(Report report) => ReportResults.Create(Context, report, Paging.Parse(Context.Request));

    /// <summary>Sends a command, and answers with its result and the position at which it was recorded.</summary>
    internal async Task<IResult> RecordAsync<TResult>(object command)
    {
        var recorded = await SendAsync<Recorded<TResult>>(command);
        return Results.Json(recorded);
    }
}

using System.Text;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Files.Reports;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Hosting;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.TestSupport;

/// <summary>A ledger in a database of its own, driven through the real Wolverine host.</summary>
internal sealed class TestLedger(LedgerSession session) : IAsyncDisposable
{
    public static readonly Actor Operator = new("operator-1", Role.Operator);
    public static readonly Actor Member = new("member-1", Role.Committee);

    public LedgerSession Session => session;
    public string Database => session.ConnectionString;

    public static async Task<TestLedger> NewAsync(TestPostgres postgres) =>
        await OpenAsync(await postgres.NewLedgerDatabaseAsync());

    public static async Task<TestLedger> OpenAsync(string database) =>
        new(await LedgerSession.OpenAsync(new(database, null), _ => { }, Cancellation));

    /// <summary>With a reason, it also waits for the assessment.</summary>
    public async Task<Recorded<ImportResult>> ImportAsync(FactSet facts, string? reason = null)
    {
        var recorded = await session.SendAsync<Recorded<ImportResult>>(
            new ImportFacts(Operator, new(facts, []), reason),
            durable: reason is not null
        );
        if (reason is not null)
            await session.AssessAsync();
        return recorded;
    }

    public Task<Recorded<ImportResult>> CorrectAsync(params IEnumerable<Fact> facts) =>
        ImportAsync(FactSet.Of(facts), "a test's correction");

    public async Task<VoteCounted> VoteAsync(int number, bool approves, bool rerunReviews = false, Actor? member = null)
    {
        var counted = await session.SendAsync<Recorded<VoteCounted>>(
            new CastVote(member ?? Member, number, approves, "a test's vote", rerunReviews),
            durable: true
        );
        await session.AssessAsync();
        return counted.Result;
    }

    public async Task<List<CaseRecord>> CasesAsync() => await CaseRecord.AllAsync(await ViewAsync());

    public async Task<Verification> VerifyAsync(params Checkpoint[] checkpoints) =>
        await LedgerAudit.VerifyAsync(await session.ReadAsync(KnownAt.Now), checkpoints, new NoProgress());

    public async Task<Dictionary<string, IndexLevels>> LevelsAsync(string index) =>
        (await (await session.ReadAsync(KnownAt.Now)).SummariesAsync(index)).ToDictionary(
            day => $"{day.Date:R}",
            day => day.Levels
        );

    public Task<Recorded<ImportResult>> ImportAsync(string csv, string? reason = null) =>
        ImportAsync(InputReader.Read([InputFile.Of("test.csv", Encoding.UTF8.GetBytes(csv))]).Facts, reason);

    public Task<Recorded<IndexReady>> CreateAsync(string id, RulebookFile rulebook) =>
        session.SendAsync<Recorded<IndexReady>>(new CreateIndex(Operator, id, "test.yaml", rulebook));

    public Task<Calculated> TryCalculateAsync(string? through = null) =>
        session.SendAsync<Calculated>(new CalculateIndices(Operator, null, through is null ? null : Day(through)));

    public async Task CalculateAsync(string? through = null) =>
        Assert.All((await TryCalculateAsync(through)).Indices, index => Assert.Null(index.Stop));

    public async Task<LedgerView> ViewAsync(long? position = null) => (await session.ReadAsync(new(position))).View;

    public async Task<long> PositionAsync() => (await ViewAsync()).Position;

    public async Task<string> CsvAsync(IQuery query, long? knownAt = null)
    {
        using var text = new StringWriter();
        ReportWriter.WriteCsv(await (await session.ReadAsync(new(knownAt))).AskAsync(query), text);
        return text.ToString();
    }

    public async Task<List<Csv.Row>> RowsAsync(IQuery query, long? knownAt = null) =>
        Csv.Parse(await CsvAsync(query, knownAt));

    /// <summary>Every determination in force for an index, as canonical text.</summary>
    public async Task<List<string>> DeterminationsAsync(string index, long? knownAt = null) =>
        [
            .. (
                await History.DaysAsync(
                    await ViewAsync(knownAt),
                    index,
                    Engine.Dates.Beginning,
                    Engine.Dates.End,
                    withReviews: true
                )
            )
                .SelectMany(day => day.Events)
                .Select(recorded => $"{recorded.Stamp.Type} {Encoding.UTF8.GetString(recorded.Payload)}"),
        ];

    public ValueTask DisposeAsync() => session.DisposeAsync();
}

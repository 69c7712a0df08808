using System.Text.Json;
using IndexLedger.Api;
using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Live;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Users;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

/// <summary>The levels sent so far. The page's script draws them, and goes on from the page's position.</summary>
internal sealed class LivePage : IndexPage<LivePage.Line>
{
    public Downloads Downloads => DownloadsOf("live", ("on", Data.Date));

    public TableView? SetAside =>
        Data.WildTicks is { } ticks
            ? new(this, ticks, "No tick was set aside.") { IsMain = true, IsReversed = true }
            : null;

    protected override async Task<Line> ReadAsync()
    {
        var liveDay = await SentLevel.LiveDayAsync(Reading, Index);
        var date = On ?? liveDay;
        var levels = await Reading.AskAsync(new LiveLevelsQuery(Id, date));
        var previous = await History.LastAsync(Reading.View, Id, date.PlusDays(-1));
        string zone = (await Reading.CalendarAsync(Index)).Zone.Id;
        bool isLive = !IsPast && date == liveDay;
        var drawing = new
        {
            date = date.Iso(),
            zone,
            close = previous?.Day.After.Levels.PriceReturn,
            everySeconds = LiveLevelsQuery.CadenceOf(Index, date),
            stream = isLive ? $"{ApiSetup.Root}/indices/{Index.Id}/live?after={Reading.View.Position}" : null,
            levels = PointsOf(levels),
        };
        var wildTicks = Actor.IsStaff ? await Reading.AskAsync(new WildTicksQuery(Id, date)) : null;
        return new Line(date, zone, JsonSerializer.Serialize(drawing), wildTicks);
    }

    private static IEnumerable<object?[]> PointsOf(Report levels)
    {
        string[] names = ["time", "level", "status", "priced"];
        int[] columns = Array.ConvertAll(names, levels.ColumnOf);
        return levels.Rows.Select(row =>
            Array.ConvertAll(columns, column =>
                row[column] is Instant time ? time.ToUnixTimeMilliseconds() : row[column]
            )
        );
    }

    internal sealed record Line(LocalDate Date, string Zone, string Json, Report? WildTicks);
}

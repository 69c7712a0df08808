/// <summary>A day's latest version. A retraction has no levels, and an unchecked version leaves no state.</summary>
internal sealed record Day(Levels? Levels, Levels? Baseline, bool HasMarks, State? Left);

/// <summary>One index: its rulebooks, its cases and its days.</summary>
internal sealed class History(string index, Scope scope, Market market, List<Stamp> imports)
{
    private readonly List<Rulebook> rulebooks = [];
    private readonly Dictionary<string, List<Event>> cases = [];
    private readonly SortedList<DateOnly, Day> days = [];
    private readonly HashSet<DateOnly> withheldMonths = [];
    private readonly HashSet<string> withheldKinds = [];

    public bool HasDayInScope => days.Keys.Any(day => scope.Covers(index, day));

    public void AddDecision(Event e)
    {
        var ruling = e.Data.Find("ruling") ?? default;
        string? kind = e.Type == "ruling_adopted" ? ruling.Find("$")?.GetString() : null;
        if (e.IsWithheld)
            withheldKinds.Add(e.Path[0]);
        else if (e.Path[0] == "cases")
            cases.ListAt(e.Stamp.Stream).Add(e);
        else if (e.Type == "index_created" && rulebooks.Count == 0)
            rulebooks.Add(new(e.Data.Get<string>("rulebook")));
        else if (e.Type == "index_retired")
            Retire(e);
        else if (kind == "amendment")
            rulebooks.Add(new(ruling.Get<string>("rulebook"), ruling.Get<DateOnly>("date"), e.Data.Get<long>("case")));
        else if (kind == "rescission")
            rulebooks.RemoveAll(rulebook => rulebook.Case == ruling.Get<long>("case"));
    }

    public void CheckTransaction(Event[] events)
    {
        withheldMonths.UnionWith(events.Where(e => e.IsWithheld).Select(e => e.Month));
        var versions = events.Where(e => !e.IsWithheld).GroupBy(e => e.Date).OrderBy(v => v.Key).ToList();
        var earlier = versions.ToDictionary(version => version.Key, version => days.GetValueOrDefault(version.Key));
        foreach (var version in versions)
            days[version.Key] = CheckVersion(version.Key, [.. version]);

        foreach (var restated in events.GroupBy(e => e.Stamp.Basis?.Case).Where(group => group.Key is not null))
        {
            Place = restated.First().Where();
            if (withheldKinds.Count > 0)
                Count("Not checked, restatements of other indices");
            else
                CheckRestatement([.. restated], earlier);
        }
    }

    private void Retire(Event e)
    {
        Place = e.Where();
        Require(days.Count == 0 && withheldMonths.Count == 0, "it retires an index that had published");
        rulebooks.Clear();
    }

    private Rulebook InForce(DateOnly day) =>
        withheldKinds.Contains("index")
            ? throw new Withheld($"index/{index}")
            : rulebooks.FindLast(rulebook => rulebook.From <= day) ?? throw new Fault("the index was never created");

    private DateOnly? LatestBefore(DateOnly day)
    {
        int at = days.Count - 1;
        while (at >= 0 && (days.Keys[at] >= day || days.Values[at].Levels is null))
            at--;
        return at < 0 ? null : days.Keys[at];
    }

    private Day CheckVersion(DateOnly day, Event[] events)
    {
        Place = events[0].Where();
        var basis = events[0].Stamp.Basis ?? throw new Fault("it has no basis");
        Require(basis.Facts < events[0].Stamp.Position, "its basis is later than itself");
        Require(events.All(e => e.Month == day.Month()), "it is in the stream of another month");
        Require(basis.Case is not null || !(LatestBefore(DateOnly.MaxValue) >= day), "history changes with no case");
        var baseline = days.GetValueOrDefault(day)?.Baseline;
        if (events is [{ Type: "level_retracted" }])
            return new Day(null, baseline, HasMarks: false, Left: null);

        var published = events.Where(e => e.Type == "level_published").ToList();
        Require(published.Count == 1, "a version must have just one level");
        var levels = published[0].Data.Get<Levels>("levels");
        var left = CheckLevels(day, basis.Facts, events);
        return new Day(levels, baseline ?? levels, published[0].Data.Find("marks") is not null, left);
    }

    private State? CheckLevels(DateOnly day, long known, Event[] events)
    {
        try
        {
            var start = StartOf(day, events[0]);
            return new DayCheck(day, known, start, InForce(day), market).Run(events);
        }
        catch (Withheld) when (!scope.Covers(index, day))
        {
            Count("Not checked, levels outside the scope that need withheld payloads");
            return null;
        }
    }

    private State StartOf(DateOnly day, Event first)
    {
        var previous = LatestBefore(day);
        var left = previous is null ? State.Empty : days[previous.Value].Left;
        if (left is not null && !withheldMonths.Any(month => month <= day && !(month < previous?.Month())))
            return left;
        if (first.Type != "state_carried_forward")
            throw new Withheld($"days/{index}");
        Count("Not checked, states carried forward from withheld days");
        return first.Data.Get<State>("state");
    }

    private void CheckRestatement(Event[] events, Dictionary<DateOnly, Day?> earlier)
    {
        var stamp = events[0].Stamp;
        var restated = new Case(cases.ListAt($"cases/{index}/{stamp.Basis!.Case:D6}"), stamp.Commit, InForce);
        var shown = events.Where(e => !withheldMonths.Contains(e.Month)).DistinctBy(e => e.Date).ToList();
        restated.CheckCovers(shown.Select(e => e.Date));
        if (restated.IsVotedOn)
        {
            restated.CheckVotes(imports);
            shown.ForEach(e => days[e.Date] = days[e.Date] with { Baseline = days[e.Date].Levels });
            return;
        }

        restated.CheckPolicy(days.Where(day => !withheldMonths.Contains(day.Key.Month())));
        foreach (var e in shown)
        {
            Place = e.Where();
            var was = earlier[e.Date];
            var baseline = stamp.Basis.Engine == 1 ? was?.Levels : was?.Baseline;
            restated.CheckChange(e.Date, was?.Levels?.All ?? [], days[e.Date].Levels?.All ?? [], baseline?.All ?? []);
        }

        if (events.Any(e => withheldMonths.Contains(e.Month)))
            Count("Not checked, the size of restatements by policy in withheld months");
    }
}

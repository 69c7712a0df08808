internal sealed record Person(string Name, string[]? Ids = null)
{
    public bool Is(Person other) =>
        Ids is [_, ..] && other.Ids is [_, ..]
            ? Ids.Intersect(other.Ids).Any()
            : Name.Equals(other.Name, StringComparison.OrdinalIgnoreCase);
}

/// <summary>"Cases and votes", for a case as it stands at the end of a transaction that restates under it.</summary>
internal sealed class Case(List<Event> events, long commit, Func<DateOnly, Rulebook> inForce)
{
    private readonly Event assessed = events.FindLast(e => e.Type is "case_assessed" or "case_reopened")
        ?? throw new Fault("it has no assessment");

    public bool IsVotedOn => Approvals.Any(vote => vote.Stamp.Commit == commit);

    private JsonElement Assessment => assessed.Data.GetProperty("assessment");
    private DateOnly First => Assessment.Get<DateOnly>("first");
    private DateOnly Through => Assessment.Get<DateOnly>("through");
    private long Age => Assessment.Get<long>("age_days");
    private IEnumerable<Event> Approvals =>
        events.SkipWhile(e => e != assessed).Where(e => e.Type == "vote_cast" && e.Data.Get<bool>("approves"));

    public void CheckCovers(IEnumerable<DateOnly> dates)
    {
        var closed = events.FindLast(e => e.Type == "case_closed" && e.Stamp.Commit == commit);
        Require(closed?.Data.Get<string>("status") == "restated", "its case is not closed with it as restated");
        var span = closed!.Data.Get<JsonElement>("restatement");
        var (from, through) = (span.Get<DateOnly>("from"), span.Get<DateOnly>("through"));
        Require(dates.All(date => from <= date && date <= through), "the case's restatement does not cover its days");
    }

    public void CheckVotes(List<Stamp> imports)
    {
        long quorum = Assessment.Get<long>("quorum");
        Require(quorum == Policy("quorum") || (quorum == 1 && WindowAdmits()), "the quorum is not the policy's");
        var raisers = Raisers(imports);
        List<Person> voters = [];
        foreach (var voter in Approvals.Select(v => new Person(v.Stamp.Actor, v.Data.Find("person")?.As<string[]>())))
        {
            if (!raisers.Any(voter.Is) && !voters.Any(voter.Is))
                voters.Add(voter);
        }

        Require(voters.Count >= quorum, $"it has {voters.Count} of {quorum} votes by persons who did not raise it");
        Count("Checked restatements by votes");
    }

    public void CheckPolicy(IEnumerable<KeyValuePair<DateOnly, Day>> days)
    {
        bool isByPolicy = assessed.Stamp.Commit == commit && Assessment.Get<string>("verdict") == "restate";
        Require(isByPolicy, "it is restated with no approving vote, and no verdict of the policy");
        Require(WindowAdmits(), "the policy's window does not admit the error");
        var (first, through) = (First, Through);
        var affected = days.Where(day => day.Key >= first && day.Value.Levels is not null).ToList();
        Require(affected.All(day => day.Key <= through), "a later day was published than the assessment says");
        Require(Age >= affected.Count(day => day.Value.HasMarks), "the error is older than the assessment says");
        Count("Checked restatements by policy");
    }

    public void CheckChange(DateOnly date, double[] was, double[] now, double[] baseline)
    {
        Require(First <= date || AllNear(was, now), "levels change before the assessment's first day");
        double limit = Policy("second_person_above_bp") ?? throw new Fault("the policy has no limit");
        double change = now.Zip(baseline, (a, b) => a == b ? 0 : 10_000 * Math.Abs(a / b - 1)).Append(0).Max();
        Require(change <= limit + 1e-6, $"the policy restates by {change:0.##} bp, above its limit of {limit} bp");
    }

    private double? Policy(string key) => inForce(Through).Policy(key);

    private Person[] Raisers(List<Stamp> imports)
    {
        Person[] named = [.. Assessment.Get<string[]>("raised_by").Select(name => new Person(name))];
        long[] positions = Assessment.Get<long[]>("positions");
        foreach (var import in imports.Where(import => positions.Contains(import.Commit)))
            Require(named.Any(new Person(import.Actor).Is), $"raised_by leaves out {import.Actor}");
        return [.. named, .. Assessment.Find("raisers")?.As<Person[]>() ?? []];
    }

    private bool WindowAdmits()
    {
        var (days, months) = (Policy("restate_within_days"), Policy("restate_within_months"));
        bool fitsMonths = months is null || First >= Through.AddMonths(-(int)months);
        return (days ?? months) is not null && (days is null || Age <= days) && fitsMonths;
    }
}

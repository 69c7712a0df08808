// Generated from the sources in project/ by ./assemble. Edit those.
// Checks an evidence bundle by docs/bundle-format.md alone, with nothing but the base class library.
// Native compilation is off because it would fetch packages.
#:property PublishAot=false
#:property Optimize=true
#:property InvariantGlobalization=true

using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using static System.Globalization.CultureInfo;
using static Report;

if (args is not ([_] or [_, "--signer", _]) || args[0].StartsWith('-'))
{
    Console.Error.WriteLine("Usage: dotnet run check-bundle.cs -- BUNDLE [--signer FINGERPRINT]");
    return 2;
}

try
{
    using var file = File.OpenRead(args[0]);
    string signer = Bundle.CheckSignature(file);
    string expected = args.ElementAtOrDefault(2) ?? signer;
    Console.WriteLine($"Signed by {signer}{(args.Length == 1 ? " (not compared: give --signer)" : "")}");
    Require(signer.Equals(expected, StringComparison.OrdinalIgnoreCase), $"the signer is not {expected}");
    Bundle.CheckContents(file);
    foreach (var (what, count) in Counts)
        Console.WriteLine($"{what}: {count:N0}");
    Console.WriteLine("All holds. Baskets, actions, dividends and holidays are taken as recorded.");
    return 0;
}
catch (Exception error)
{
    // Whatever cannot be read proves nothing, so it fails like any broken rule.
    Console.Error.WriteLine($"FAILED at {Place}: {(error is Fault ? "" : "it cannot be read: ")}{error.Message}");
    return 1;
}

/// <summary>The file: its signature, its manifest and its chain.</summary>
internal static class Bundle
{
    private const int CommentLength = 332;

    // The label, and how the DER of every P-256 public key begins.
    private const string CommentStart = "indexledger-signature:3059301306072a8648ce3d020106082a8648ce3d030107034200";

    /// <summary>Gives the signer's fingerprint.</summary>
    public static string CheckSignature(FileStream file)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var reader = new BinaryReader(file, Encoding.ASCII, leaveOpen: true);
        for (long left = file.Length - CommentLength; left > 0; left -= 1 << 16)
        {
            byte[] block = reader.ReadBytes((int)Math.Min(left, 1 << 16));
            hash.AppendData(block);
        }

        string comment = new(reader.ReadChars(CommentLength));
        Require(comment.StartsWith(CommentStart, StringComparison.Ordinal), "it is no bundle, or is cut short");
        byte[] publicKey = Convert.FromHexString(comment[22..^128]);
        byte[] signature = Convert.FromHexString(comment[^128..]);
        using var key = ECDsa.Create();
        key.ImportSubjectPublicKeyInfo(publicKey, out _);
        Require(key.VerifyHash(hash.GetCurrentHash(), signature), "the signature does not match the file");
        return Hashes.Sha256(publicKey)[..32];
    }

    public static void CheckContents(FileStream file)
    {
        using var zip = new ZipArchive(file);
        var manifest = string.Concat(Lines(zip, "manifest.json")).Parse<Manifest>();
        Require(manifest.Format is 1 or 2, "its format is neither 1 nor 2");
        var ledger = new Ledger(manifest.Scope);
        Event? last = null;
        foreach (string line in Lines(zip, "events.jsonl"))
        {
            Place = $"position {(last?.Stamp.Position ?? 0) + 1}";
            var next = line.Parse<Event>();
            Place = next.Where();
            CheckLink(last, next);
            ledger.Add(next);
            last = next;
        }

        Place = "the manifest";
        bool isHead = last is { EndsTransaction: true } && last.Stamp.Position == manifest.Position;
        Require(isHead && last!.Hash == manifest.Hash, "the chain does not end where the manifest says");
        // Or a scope that names nothing would excuse withholding everything.
        Require(ledger.HasDayInScope, "no published day is in its scope");
        Console.WriteLine($"Holds {manifest.Scope}, at position {manifest.Position} with the hash {manifest.Hash}");
    }

    private static void CheckLink(Event? previous, Event e)
    {
        var (position, commit) = (e.Stamp.Position, e.Stamp.Commit);
        Require(position == (previous?.Stamp.Position ?? 0) + 1, "the chain has a gap before this event");
        bool commitFits = previous is { EndsTransaction: false } ? commit == previous.Stamp.Commit : commit >= position;
        Require(commitFits, "its commit does not fit its transaction");
        bool[] payloads = [e.Data.ValueKind != JsonValueKind.Undefined, e.Bytes is not null, e.IsWithheld];
        Require(payloads.Count(isThere => isThere) == 1, "it must have just one of data, bytes and digest");
        Require(e.Hash == Hashes.Of(e, previous?.Hash), "the chain is broken, as the hash does not match");
        Count("Checked events");
    }

    private static IEnumerable<string> Lines(ZipArchive zip, string name)
    {
        Require(zip.Entries.Count(entry => entry.FullName == name) == 1, $"it must hold {name} exactly once");
        using var reader = new StreamReader(zip.GetEntry(name)!.Open(), new UTF8Encoding(false, true));
        while (reader.ReadLine() is { } line)
            yield return line;
    }

    private sealed record Manifest(int Format, long Position, string Hash, Scope Scope);
}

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

/// <summary>"What must hold" for one version of one day.</summary>
internal sealed class DayCheck(DateOnly day, long known, State state, Rulebook rulebook, Market market)
{
    private readonly List<GrossAndNet> points = [];
    private State start = State.Empty;
    private double gains;
    private bool hasSpinOff;

    private bool IsFirst => start.Levels is null;

    /// <summary>Gives the state that the version leaves.</summary>
    public State Run(Event[] events)
    {
        start = state;
        foreach (var e in events)
        {
            Place = e.Where();
            Apply(e.Type, e.Data);
        }

        if (!rulebook.IsDerived)
            RequireNear(state.Level, state.Levels!.PriceReturn, "after the close, the level");
        return state;
    }

    private void Apply(string type, JsonElement data)
    {
        switch (type)
        {
            case "state_carried_forward":
                Require(data.Get<State>("state").Matches(state), "the state carried forward is not the day before's");
                break;
            case "error_absorbed":
                var corrected = data.Get<State>("corrected");
                start = state = state with { Basket = corrected.Basket, Divisor = corrected.Divisor };
                points.Add(data.Get<GrossAndNet>("points"));
                Count("Not checked, corrected states that absorb an error");
                break;
            case "action_applied" when data.Find("review") is null:
                state = state with { Basket = state.Basket.After(data) };
                gains += data.Get<double>("gain");
                hasSpinOff |= data.Get<string>("kind") == "spin_off";
                break;
            case "divisor_changed":
                RequireNear(data.Get<double>("before"), state.Divisor, "the divisor before its change");
                state = state with { Divisor = data.Get<double>("after") };
                Count("Checked divisor changes");
                break;
            case "basket_reconstituted":
                state = state with { Basket = data.Get<Basket>("basket") };
                break;
            case "level_published":
                Publish(data, data.Get<Levels>("levels"), data.Get<GrossAndNet>("reinvestment"));
                break;
        }
    }

    private void Publish(JsonElement data, Levels levels, GrossAndNet factors)
    {
        RequireNear(data.Get<double>("divisor"), state.Divisor, "the level's divisor");
        // The rulebook decides, or any level could escape by posing as derived.
        if (rulebook.IsDerived)
        {
            Count("Not checked, levels of derived series");
        }
        else
        {
            CheckPriceReturn(levels, data.Find("marks")?.As<Marks>());
            points.AddRange(data.Find("dividends")?.As<Dividend[]>().Select(dividend => dividend.Points) ?? []);
            CheckReturns(levels, factors);
        }

        state = state with { Reinvestment = factors, Levels = levels };
    }

    private void CheckPriceReturn(Levels levels, Marks? marks)
    {
        if (IsFirst)
            CheckFirst(levels);
        else
            RequireNear(state.Level, start.Level + gains / start.Divisor, "before the open, the level");

        if (marks is null)
            Require(AllNear(levels.All, start.Levels?.All ?? []), "a holiday does not repeat the levels");
        else
            state = state with { Basket = Mark(marks), LastMarked = day };
        RequireNear(levels.PriceReturn, state.Level, "the price return");
        Count(marks is null ? "Checked holidays" : "Checked levels");
    }

    private void CheckFirst(Levels levels)
    {
        if (rulebook.TakenOver("divisor") is { } divisor)
            RequireNear(state.Divisor, divisor, "the first divisor");
        else
            RequireNear(levels.PriceReturn, rulebook.BaseValue, "the first level");

        double FactorOf(string returnType) => rulebook.TakenOver(returnType) / levels.PriceReturn ?? 1;
        state = state with { Reinvestment = new GrossAndNet(FactorOf("total_return"), FactorOf("net_return")) };
    }

    private void CheckReturns(Levels levels, GrossAndNet factors)
    {
        double gross = state.Reinvestment.Gross * (1 + points.Sum(each => each.Gross) / levels.PriceReturn);
        double net = state.Reinvestment.Net * (1 + points.Sum(each => each.Net) / levels.PriceReturn);
        RequireNear(factors.Gross, gross, "the gross reinvestment factor");
        RequireNear(factors.Net, net, "the net reinvestment factor");
        RequireNear(levels.TotalReturn, levels.PriceReturn * gross, "the total return");
        RequireNear(levels.NetReturn, levels.PriceReturn * net, "the net return");
    }

    private Basket Mark(Marks marks)
    {
        var before = state.Basket.Holdings;
        string[] prices = marks.Prices.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Require(prices.Length == before.Length, "the marks do not have one price for each holding");
        Holding[] after = [.. before.Zip(prices, marks.Apply)];
        var closes = market.Closes(day, known);
        foreach (var (was, now) in before.Zip(after).Where(pair => pair.First is not { Pending: "joins", Shares: 0 }))
            CheckPrice(was, now.Price, closes.GetValueOrDefault(was.Id), marks.Carried?.Contains(was.Id) ?? false);
        foreach (var h in after.Where(h => h is not { Pending: "joins", Shares: 0 }).DistinctBy(h => h.Currency))
            RequireNear(h.Fx, market.Fx(h.Currency, rulebook.Currency, day, known), $"the fx of {h.Currency}");
        Count("Checked prices of holdings", after.Length);
        return state.Basket with { Holdings = after };
    }

    private void CheckPrice(Holding was, double price, Close? close, bool isCarried)
    {
        if (!isCarried)
            RequireNear(price, close?.Price ?? throw new Fault($"{was.Id} has no close"), $"the price of {was.Id}");
        else if (close is not (null or { Volume: 0 }))
            throw new Fault($"{was.Id} is carried, though it has a close");
        else if (!Near(price, was.Price) && !MayMove(was))
            throw new Fault($"the carried price of {was.Id} moves from {was.Price} to {price}");
    }

    private bool MayMove(Holding carried)
    {
        if (hasSpinOff || carried.Pending == "leaves_or_written_off" || state.Basket.Holdings.Any(h => h.Price == 0))
            return true;
        // A state taken from withheld days does not tell when it was last marked.
        if (state.LastMarked is not { } last)
            return !IsFirst;
        var between = Enumerable.Range(1, day.DayNumber - last.DayNumber - 1).Select(last.AddDays);
        return between.Any(date => market.Closes(date, known).GetValueOrDefault(carried.Id) is not null);
    }

    private sealed record Dividend(GrossAndNet Points);

    private sealed record Marks(string Prices, Dictionary<string, double>? Rates = null, string[]? Carried = null)
    {
        public Holding Apply(Holding holding, string price)
        {
            double fx = Rates?.GetValueOrDefault(holding.Currency, 1) ?? 1;
            return holding with { Price = double.Parse(price, InvariantCulture), Fx = fx };
        }
    }
}

internal sealed record Basis(long Facts, long Rulebook, long Engine, long? Case = null);

internal sealed record Stamp(long Position, long Commit, DateTime RecordedAt, string Stream, string Type, string Actor)
{
    public Basis? Basis { get; init; }
}

internal sealed record Event(Stamp Stamp, string Hash, JsonElement Data = default, byte[]? Bytes = null)
{
    public string? Digest { get; init; }
    public bool IsWithheld => Digest is not null;
    public bool EndsTransaction => Stamp.Position == Stamp.Commit;
    public string Type => Stamp.Type;
    public string[] Path => Stamp.Stream.Split('/');
    public string? Index => Path is ["index" or "days" or "cases", var index, ..] ? index : null;
    public DateOnly Month => DateOnly.ParseExact(Path[2], "yyyy-MM", InvariantCulture);
    public DateOnly Date => Data.Get<DateOnly>("date");

    public string Where() =>
        $"position {Stamp.Position}{(Index is null ? "" : $", index {Index}")}"
        + (Data.Find("date") is { } date ? $", day {date}" : "");
}

internal static class Extensions
{
    private static readonly JsonSerializerOptions Strict = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectRequiredConstructorParameters = true,
        // With a member given twice, two readers could see two bundles.
        AllowDuplicateProperties = false,
    };

    public static T Parse<T>(this string json) => JsonSerializer.Deserialize<T>(json, Strict)!;

    public static T As<T>(this JsonElement json) => json.Deserialize<T>(Strict)!;

    public static T Get<T>(this JsonElement json, string name) =>
        (json.Find(name) ?? throw new Fault($"'{name}' is missing")).As<T>();

    public static JsonElement? Find(this JsonElement json, string name)
    {
        if (json.ValueKind != JsonValueKind.Object || !json.TryGetProperty(name, out var value))
            return null;
        return value.ValueKind == JsonValueKind.Null ? null : value;
    }

    public static DateOnly Month(this DateOnly day) => new(day.Year, day.Month, 1);

    public static List<T> ListAt<TKey, T>(this Dictionary<TKey, List<T>> lists, TKey key)
        where TKey : notnull => CollectionsMarshal.GetValueRefOrAddDefault(lists, key, out _) ??= [];
}

internal static class Hashes
{
    private static readonly string[] Bulky = (
        "fields_recorded ticks_recorded facts_recorded calendar_adopted check_values_recorded rows_set_aside "
        + "state_carried_forward level_published review_held pro_forma_set pro_forma_priced basket_reconstituted "
        + "error_absorbed live_levels_sent"
    ).Split(' ');

    public static string Sha256(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Of(Event e, string? previous)
    {
        var (stamp, basis) = (e.Stamp, e.Stamp.Basis);
        long ticks = (stamp.RecordedAt - DateTime.UnixEpoch).Ticks;
        object?[] head = [previous, stamp.Position, stamp.Commit, ticks, stamp.Stream, stamp.Type, stamp.Actor];
        object?[] parts = [.. head, basis?.Facts, basis?.Rulebook, basis?.Engine, basis?.Case, e.Digest ?? Digest(e)];
        return Sha256(Encoding.UTF8.GetBytes(string.Concat(parts.Select(part => S($"{part}")))));
    }

    private static string Digest(Event e) =>
        e.Type == "prices_recorded" ? Sha256(e.Bytes ?? throw new Fault("'bytes' is missing"))
        : Bulky.Contains(e.Type) ? Sha256(JsonMarshal.GetRawUtf8Value(e.Data))
        : Sha256(Encoding.UTF8.GetBytes(Canonical(e.Data)));

    private static string S(string text) => $"s{Encoding.UTF8.GetByteCount(text)}:{text}";

    private static string Canonical(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => $"{{{string.Concat(CanonicalMembers(json))}}}",
            JsonValueKind.Array => $"[{string.Concat(json.EnumerateArray().Select(Canonical))}]",
            JsonValueKind.String => S(json.ToString()),
            JsonValueKind.Number => CanonicalNumber(json.GetRawText()),
            JsonValueKind.Null => "z",
            _ => json.GetBoolean() ? "t" : "f",
        };

    private static IEnumerable<string> CanonicalMembers(JsonElement json) =>
        json.EnumerateObject().OrderBy(m => m.Name, StringComparer.Ordinal).Select(m => S(m.Name) + Canonical(m.Value));

    // Done on the text, since a number may have more digits than any type holds.
    private static string CanonicalNumber(string text)
    {
        string[] parts = text.TrimStart('-').Split('e', 'E');
        long exponent = parts is [_, var written] ? long.Parse(written, InvariantCulture) : 0;
        int decimals = parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;
        string whole = parts[0].Replace(".", "").TrimStart('0');
        string digits = whole.TrimEnd('0');
        long power = exponent - decimals + whole.Length - digits.Length;
        return digits == "" ? "ne0;" : $"n{(text[0] == '-' ? "-" : "")}{digits}e{power};";
    }
}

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

/// <summary>What the manifest promises to show.</summary>
internal sealed record Scope(string? Index = null, DateOnly? From = null, DateOnly? To = null)
{
    public bool Covers(string? index, DateOnly day) =>
        Index is null || (index == Index && !(day < From?.Month()) && !(day.Month() > To));

    public bool MayWithhold(Event e)
    {
        bool isOwn = e.Path[0] == "days" ? Covers(e.Index, e.Month) : e.Index == Index;
        return Index is not null && !isOwn && e.Path[0] != "imports" && e.Type != "import_recorded";
    }

    public override string ToString() =>
        Index is null ? "the whole ledger" : $"{Index} from {From ?? default:O} through {To ?? DateOnly.MaxValue:O}";
}

/// <summary>Hands each event to what keeps it. Days wait for the end of their transaction.</summary>
internal sealed class Ledger(Scope scope)
{
    private readonly Market market = new();
    private readonly Dictionary<string, History> indices = [];
    private readonly List<Stamp> imports = [];
    private readonly List<Event> days = [];
    private long engine;

    public bool HasDayInScope => scope.Index is null || HistoryOf(scope.Index).HasDayInScope;

    public void Add(Event e)
    {
        Require(!e.IsWithheld || scope.MayWithhold(e), $"a payload of {e.Stamp.Stream} is withheld, and may not be");
        Require(!(e.Stamp.Basis?.Engine < engine), "the engine's version goes down");
        engine = e.Stamp.Basis?.Engine ?? engine;
        if (e.IsWithheld)
            Count("Not checked, withheld payloads");
        if (e.Type == "import_recorded" && e.Data.Find("under_case") is null)
            imports.Add(e.Stamp);

        if (e.Index is null)
            market.Add(e);
        else if (e.Path[0] == "days")
            days.Add(e);
        else
            HistoryOf(e.Index).AddDecision(e);

        if (!e.EndsTransaction)
            return;
        foreach (var ofIndex in days.GroupBy(day => day.Index!))
            HistoryOf(ofIndex.Key).CheckTransaction([.. ofIndex]);
        days.Clear();
    }

    private History HistoryOf(string index) =>
        CollectionsMarshal.GetValueRefOrAddDefault(indices, index, out _) ??= new(index, scope, market, imports);
}

internal sealed record Close(double Price, double? Volume = null);

/// <summary>Closes and rates, as known at any position. Closes stay packed until a day needs them.</summary>
internal sealed class Market
{
    private readonly Dictionary<DateOnly, List<(long Commit, Action<Dictionary<string, Close?>> Apply)>> closes = [];
    private readonly Dictionary<string, List<(long Commit, DateOnly Date, double? PerUsd)>> rates = [];
    private readonly Dictionary<string, List<(long Commit, DateOnly Month)>> withheld = [];

    public void Add(Event e)
    {
        long commit = e.Stamp.Commit;
        switch (e.IsWithheld ? null : e.Type)
        {
            case null when e.Path is ["facts", "prices" or "fx", _]:
                withheld.ListAt(e.Path[1]).Add((commit, e.Month));
                break;
            case "prices_recorded":
                AddCloses(commit, e.Bytes!);
                break;
            case "facts_recorded":
                foreach (var fact in e.Data.GetProperty("facts").EnumerateArray())
                    Set(commit, fact, stands: true);
                break;
            case "facts_corrected":
                foreach (var item in e.Data.GetProperty("corrections").EnumerateArray())
                    Set(commit, item.Find("now") ?? item.GetProperty("was"), stands: item.Find("now") is not null);
                break;
        }
    }

    public Dictionary<string, Close?> Closes(DateOnly day, long known)
    {
        RequireShown("prices", day, day, known);
        Dictionary<string, Close?> result = [];
        foreach (var change in closes.GetValueOrDefault(day, []).Where(change => change.Commit <= known))
            change.Apply(result);
        return result;
    }

    /// <summary>The units of <paramref name="to"/> for one of <paramref name="from"/>.</summary>
    public double Fx(string from, string to, DateOnly day, long known)
    {
        var (source, target) = (Unit(from), Unit(to));
        double rate = source.Of == target.Of ? 1 : PerUsd(target.Of, day, known) / PerUsd(source.Of, day, known);
        return rate * target.Parts / source.Parts;
    }

    private static (string Of, double Parts) Unit(string currency) =>
        currency switch
        {
            "GBX" => ("GBP", 100),
            "ZAC" => ("ZAR", 100),
            "ILA" => ("ILS", 100),
            "USX" => ("USD", 100),
            "KWF" => ("KWD", 1000),
            _ => (currency, 1),
        };

    private double PerUsd(string currency, DateOnly day, long known)
    {
        if (currency == "USD")
            return 1;
        var records = rates.GetValueOrDefault(currency, []).Where(rate => rate.Commit <= known && rate.Date <= day);
        var newestFirst = records.Reverse().OrderByDescending(rate => rate.Date).DistinctBy(rate => rate.Date);
        var latest = newestFirst.FirstOrDefault(rate => rate.PerUsd is not null);
        RequireShown("fx", latest.Date, day, known);
        return latest.PerUsd ?? throw new Fault($"no rate of {currency} is recorded");
    }

    private void RequireShown(string kind, DateOnly from, DateOnly through, long known)
    {
        if (withheld.ListAt(kind).Any(e => e.Commit <= known && from.Month() <= e.Month && e.Month <= through))
            throw new Withheld($"facts/{kind}");
    }

    private void Set(long commit, JsonElement fact, bool stands)
    {
        string? kind = fact.Find("$")?.GetString();
        if (kind == "fx")
        {
            double? perUsd = stands ? fact.Get<double>("per_usd") : null;
            rates.ListAt(fact.Get<string>("currency")).Add((commit, fact.Get<DateOnly>("date"), perUsd));
        }
        else if (kind == "close")
        {
            var (id, close) = (fact.Get<string>("id"), stands ? fact.As<Close>() : null);
            closes.ListAt(fact.Get<DateOnly>("date")).Add((commit, day => day[id] = close));
        }
    }

    private void AddCloses(long commit, byte[] packed)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        int layout = reader.Read7BitEncodedInt();
        Require(layout == 1, "the layout of its closes is unknown");
        int days = reader.Read7BitEncodedInt();
        byte[] rest = packed[(int)reader.BaseStream.Position..];
        closes.ListAt(new DateOnly(1970, 1, 1).AddDays(days)).Add((commit, day => Unpack(rest, day)));
    }

    private static void Unpack(byte[] packed, Dictionary<string, Close?> day)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        foreach (string id in reader.ReadString().Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            double price = ReadScaled(reader) ?? throw new Fault($"the close of {id} has no price");
            double? volume = ReadScaled(reader);
            day[id] = new Close(price, volume);
        }
    }

    private static double? ReadScaled(BinaryReader reader)
    {
        UInt128 number = 0;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7)
        {
            next = reader.ReadByte();
            number |= (UInt128)(next & 0x7f) << shift;
        }

        return number == 31 ? null : (double)(number >> 5) / Math.Pow(10, (int)(number & 31));
    }
}

internal class Fault(string cause) : Exception(cause);

/// <summary>A fault inside the bundle's scope. Outside it, only something that cannot be checked.</summary>
internal sealed class Withheld(string stream) : Fault($"it needs a payload of {stream}, which is withheld");

/// <summary>Where the check has got to, and what it has and has not shown.</summary>
internal static class Report
{
    public static SortedDictionary<string, long> Counts { get; } = [];
    public static string Place { get; set; } = "the file";

    public static void Count(string what, int count = 1) => Counts[what] = Counts.GetValueOrDefault(what) + count;

    public static bool Near(double a, double b) => double.IsFinite(a) && Math.Abs(a - b) <= 1e-9 * Math.Abs(a);

    public static bool AllNear(double[] a, double[] b) => a.Length == b.Length && a.Zip(b, Near).All(same => same);

    public static void Require(bool holds, string fault) => _ = holds ? true : throw new Fault(fault);

    public static void RequireNear(double actual, double expected, string what)
    {
        if (!Near(actual, expected))
            throw new Fault($"{what} is {actual}, and should be {expected}");
    }
}

/// <summary>The few settings that the rules need. A stored rulebook is regular enough to read by lines.</summary>
internal sealed record Rulebook(string Yaml, DateOnly From = default, long? Case = null)
{
    public bool IsDerived { get; } = Regex.IsMatch(Yaml, "(?m)^derived:");
    public string Currency { get; } = Setting(Yaml, "^currency") ?? throw new Fault("the rulebook has no currency");
    public double BaseValue => Number("^base_value") ?? throw new Fault("the rulebook has no base value");

    public double? Policy(string key) => Number($"^recalculation:\n(?:  .*\n)*?  {key}");

    public double? TakenOver(string key) => Number($"^take_over:\n(?:  .*\n)*?  {key}");

    private static string? Setting(string yaml, string path) =>
        Regex.Match(yaml, $"(?m){path}: (.+)") is { Success: true } match ? match.Groups[1].Value : null;

    private double? Number(string path) =>
        Setting(Yaml, path)?.Replace("_", "") is { } text
            ? double.Parse(text.TrimEnd('%'), InvariantCulture) / (text.EndsWith('%') ? 100 : 1)
            : null;
}

// A struct, since the basket of every day is kept: any of them can be restated.
internal record struct Holding(string Id, double Shares, double Price, string Currency, double Fx, string? Pending);

internal sealed record Basket(Holding[] Holdings, double Cash)
{
    public double Value => Cash + Holdings.Sum(holding => holding.Shares * holding.Price * holding.Fx);

    public Basket After(JsonElement action)
    {
        var added = action.Find("holdings")?.As<Holding[]>() ?? [];
        string? removed = action.Find("removed")?.GetString();
        var holdings = added.UnionBy(Holdings.Where(h => h.Id != removed), h => h.Id);
        return new([.. holdings.OrderBy(h => h.Id, StringComparer.Ordinal)], Cash + action.Get<double>("cash_added"));
    }
}

internal sealed record GrossAndNet(double Gross, double Net);

internal sealed record Levels(double PriceReturn, double TotalReturn, double NetReturn)
{
    public double[] All => [PriceReturn, TotalReturn, NetReturn];
}

internal sealed record State(Basket Basket, double Divisor, GrossAndNet Reinvestment, Levels? Levels)
{
    public static readonly State Empty = new(new([], 0), 0, new(1, 1), null);

    internal DateOnly? LastMarked { get; init; }
    public double Level => Basket.Value / Divisor;

    private IEnumerable<(string, string, string?)> Names => Basket.Holdings.Select(h => (h.Id, h.Currency, h.Pending));
    private IEnumerable<double> Terms => Basket.Holdings.SelectMany(h => new[] { h.Shares, h.Price, h.Fx });
    private double[] Numbers =>
        [Basket.Cash, Divisor, Reinvestment.Gross, Reinvestment.Net, .. Levels?.All ?? [], .. Terms];

    public bool Matches(State other) => Names.SequenceEqual(other.Names) && AllNear(Numbers, other.Numbers);
}

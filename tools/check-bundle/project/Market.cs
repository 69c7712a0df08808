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

using System.Security.Cryptography;
using System.Text;

namespace IndexLedger.Engine.Facts;

internal enum BasketTerms
{
    Weight,
    Shares,
}

/// <param name="Amount">A weight, or index shares.</param>
/// <param name="Factor">A weighting or capping factor on the amount; null for 1.</param>
internal sealed record BasketLine(string Id, decimal Amount, decimal? Factor = null)
{
    public decimal Factored() => Amount * (Factor ?? 1);

    public string Statement() => Factor is null ? $"{Amount}" : $"{Amount} × {Factor}";
}

/// <summary>
/// All that somebody wants held from a day's close. It is one fact, so that no correction leaves half of it.
/// </summary>
/// <param name="Lines">In ordinal order of id.</param>
internal sealed record SuppliedBasket(LocalDate Date, string Name, BasketTerms Terms, BasketLine[] Lines) : Fact(Date)
{
    private const int FingerprintBytes = 8;
    private const int MostChangesListed = 5;

    /// <summary>From this day's close it is shown as a pro forma.</summary>
    public LocalDate? Announced { get; init; }

    /// <summary>Set where it came after that day was published: the first day that could still show it.</summary>
    public LocalDate? ShownFrom { get; init; }

    public override FactKey Key() => new(FactKind.Baskets, Date, Name);

    public override string Topic() => $"the basket {Name} of {Date:R}";

    public override string Statement()
    {
        string contents = $"{Words.Count(Lines.Length, "security", "securities")} by {Words.Name(Terms)}";
        return Announced is null ? contents : $"{contents}, announced {Announced:R}";
    }

    public override Fact CompletedBy(Fact other)
    {
        if (other is not SuppliedBasket known || (Announced ?? known.Announced) != known.Announced)
            return this;

        return this with
        {
            Announced = known.Announced,
            ShownFrom = ShownFrom ?? known.ShownFrom,
        };
    }

    public override LocalDate FirstEffect() => ShownFrom ?? Announced ?? Date;

    public bool Holds(string id) => Array.Exists(Lines, line => line.Id == id);

    public SuppliedBasket WithLines(IEnumerable<BasketLine> lines) =>
        this with
        {
            Lines = [.. lines.OrderBy(line => line.Id, StringComparer.Ordinal)],
        };

    /// <summary>Names it, and changes with any correction to what it holds.</summary>
    public string Fingerprint()
    {
        var lines = Lines.Select(line => $"{line.Id}\t{Precision.Plain(line.Factored())}");
        string contents = $"{Words.Name(Terms)}\n{string.Join('\n', lines)}";
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(contents));
        return $"{Name} {Date:R} {Convert.ToHexStringLower(hash.AsSpan(0, FingerprintBytes))}";
    }

    /// <summary>How a later version differs, in words.</summary>
    public string ChangesIn(SuppliedBasket now)
    {
        var before = Lines.ToDictionary(line => line.Id);
        List<string> changes = [];
        if (Terms != now.Terms || Announced != now.Announced)
            changes.Add($"from {Statement()} to {now.Statement()}");

        foreach (var line in now.Lines)
        {
            if (!before.Remove(line.Id, out var was))
                changes.Add($"{line.Id} joins with {line.Statement()}");
            else if (was != line)
                changes.Add($"{line.Id} from {was.Statement()} to {line.Statement()}");
        }

        changes.AddRange(before.Keys.Select(id => $"{id} leaves"));
        return Words.Some(changes, MostChangesListed);
    }

    public bool Equals(SuppliedBasket? other) =>
        other is not null
        && (Date, Name, Terms, Announced, ShownFrom)
            == (other.Date, other.Name, other.Terms, other.Announced, other.ShownFrom)
        && Lines.SequenceEqual(other.Lines);

    public override int GetHashCode() => HashCode.Combine(Date, Name, Lines.Length);
}

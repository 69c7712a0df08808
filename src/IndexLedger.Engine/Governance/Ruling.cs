using System.Text.Json.Serialization;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Governance;

/// <summary>A committee's use of its discretion, for one index.</summary>
/// <param name="Date">The first day on which it has effect.</param>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "$")]
[JsonDerivedType(typeof(Amendment), "amendment")]
[JsonDerivedType(typeof(ReviewMove), "review_move")]
[JsonDerivedType(typeof(SpecialRebalance), "special_rebalance")]
[JsonDerivedType(typeof(Forcing), "forcing")]
[JsonDerivedType(typeof(RemovalPrice), "removal_price")]
[JsonDerivedType(typeof(ActionTreatment), "action_treatment")]
[JsonDerivedType(typeof(Cessation), "cessation")]
[JsonDerivedType(typeof(Rescission), "rescission")]
public abstract record Ruling(LocalDate Date)
{
    /// <summary>As a motion: "cease the index after 2021-03-19".</summary>
    public abstract string Describe();

    /// <summary>The security that it is about, if any.</summary>
    public virtual string? Concerns() => null;
}

/// <summary>
/// Another rulebook, for actions from the date on and for reviews whose reference date is then or later.
/// </summary>
/// <param name="Rulebook">Fully resolved, as YAML.</param>
public sealed record Amendment(LocalDate Date, string Source, string Rulebook) : Ruling(Date)
{
    public override string Describe() => $"follow the rulebook {Source} from {Date:R}";
}

public sealed record ReviewMove(LocalDate Date, ReviewDates Was, ReviewDates Now) : Ruling(Date)
{
    /// <summary>True where it had been held. Its pro forma stands until the new reference date replaces it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HoldsAgain { get; init; }

    public override string Describe() =>
        $"move the review of {Was.Implementation:R} to {Now.Implementation:R}, with reference date {Now.Reference:R}";
}

/// <param name="Date">The reference date.</param>
public sealed record SpecialRebalance(LocalDate Date, LocalDate Implementation) : Ruling(Date)
{
    public override string Describe() =>
        $"hold a special rebalance at the close of {Implementation:R}, with reference date {Date:R}";
}

/// <summary>
/// Puts a security in or takes it out before the open, and holds reviews to that until a date or a later forcing.
/// </summary>
/// <param name="Weight">At which it joins; by default the average.</param>
public sealed record Forcing(LocalDate Date, string Security, bool In, decimal? Weight = null, LocalDate? Until = null)
    : Ruling(Date)
{
    public override string Describe()
    {
        string direction = In ? "in" : "out";
        string atWeight = Weight is { } weight ? $" at {Words.Percent((double)weight)}" : "";
        string until = Until is null ? "" : $" through {Until:R}";
        return $"force {Security} {direction} from {Date:R}{atWeight}{until}";
    }

    public override string Concerns() => Security;

    internal bool HasLapsedBy(LocalDate date) => Until < date;
}

/// <summary>A security leaves before the open at this price, whatever else befalls it that day.</summary>
public sealed record RemovalPrice(LocalDate Date, string Security, decimal Price) : Ruling(Date)
{
    public override string Describe() => $"remove {Security} before the open of {Date:R} at a price of {Price}";

    public override string Concerns() => Security;
}

/// <param name="Date">The action's ex-date.</param>
/// <param name="Choice">As a rulebook would write it under <c>corporate_actions</c>.</param>
public sealed record ActionTreatment(LocalDate Date, string Security, ActionType Type, string Choice) : Ruling(Date)
{
    public override string Describe() => $"treat {new CorporateAction(Date, Security, Type).Topic()} as {Choice}";

    public override string Concerns() => Security;
}

/// <param name="Date">The last day with a level.</param>
public sealed record Cessation(LocalDate Date) : Ruling(Date)
{
    public override string Describe() => $"cease the index after the close of {Date:R}";
}

/// <summary>
/// Takes back the ruling of an earlier case before it has effect. The engine sees neither of the two.
/// </summary>
/// <param name="Date">
/// That of the ruling taken back, as are <paramref name="Motion"/> and <paramref name="Security"/>.
/// </param>
public sealed record Rescission(LocalDate Date, int Case, string Motion, string? Security = null) : Ruling(Date)
{
    public override string Describe() => $"rescind the ruling of case {Case}, which was to {Motion}";

    public override string? Concerns() => Security;
}

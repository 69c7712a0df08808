using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Governance;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Cases;

/// <summary>Puts a ruling to the committee, with its simulated effect. It takes a second person to adopt it.</summary>
/// <param name="Ruling">
/// Of a <see cref="ReviewMove"/>, only what <c>Move</c> takes is read; of a <see cref="Rescission"/>, only
/// the case.
/// </param>
public sealed record Propose(
    Actor Actor,
    string Index,
    Ruling Ruling,
    string Reason,
    bool DryRun = false,
    LocalDate? Announce = null
)
{
    public static Ruling Move(LocalDate from, LocalDate to) => new ReviewMove(from, Was: AllOn(from), Now: AllOn(to));

    /// <param name="reference">The new reference date; by default the review keeps its own.</param>
    public static Ruling Move(LocalDate from, LocalDate to, LocalDate? reference) =>
        reference is { } date
            ? new ReviewMove(from, Was: AllOn(from), Now: AllOn(to) with { Reference = date }) { HoldsAgain = true }
            : Move(from, to);

    public static Ruling Rescind(int number) => new Rescission(Dates.End, number, Motion: "");

    private static ReviewDates AllOn(LocalDate date) => new(Scheduled: date, Reference: date, Implementation: date);
}

/// <param name="Case">Null on a dry run.</param>
public sealed record Proposed(int? Case, ProposalMade Proposal);

using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Licensing;

/// <summary>Who held what: every grant that could be used at some time of a day, in UTC.</summary>
/// <param name="On">Null for those that can be used now.</param>
internal sealed record LicencesQuery(LocalDate? On = null, string? Index = null) : IQuery
{
    private static readonly Grant Everything = new(Grant.EveryIndex, Content.Constituents);

    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("list licences");
        if (Index is not null)
            await Licences.CheckIndexAsync(Index, reading.View);

        bool IsHeld(Spell spell) =>
            On is { } day ? spell.Covers(day) : spell.Ended is null && spell.Covers(reading.Today);
        var spells = (await SpellsAsync(reading.View))
            .Where(spell =>
                IsHeld(spell) && (Index is null || spell.Grant.Index is Grant.EveryIndex || spell.Grant.Index == Index)
            )
            .OrderBy(spell => spell.Holder.Kind)
            .ThenBy(spell => spell.Holder.Name, StringComparer.Ordinal)
            .ToList();
        var report = Report.Of(
            On is null ? "Licences" : $"Licences on {On:R}",
            spells,
            ("kind", Show.Text, spell => Words.Name(spell.Holder.Kind)),
            ("holder", Show.Text, spell => spell.Holder.Name),
            ("index", Show.Text, spell => spell.Grant.Index),
            ("content", Show.Text, spell => Words.Name(spell.Grant.Content)),
            ("until", Show.Text, spell => spell.Grant.Until),
            ("limited", Show.Text, spell => spell.IsLimited),
            ("granted_at", Show.Text, spell => spell.Granted.RecordedAt),
            ("granted_by", Show.Text, spell => spell.Granted.Actor),
            ("ended_at", Reports.ShownIf(On is not null), spell => spell.Ended?.RecordedAt),
            ("position", Show.Hidden, spell => spell.Granted.Position)
        );
        return report with
        {
            Notes = ["* is every index. Grants through single sign-on are kept there, and not listed."],
        };
    }

    private static async Task<List<Spell>> SpellsAsync(LedgerView view)
    {
        string[] streams = [Licences.Stream, UserDirectory.Stream, ManageWebhooksHandler.StreamName];
        var events = await view.ListAsync(new EventQuery([.. streams.Select(StreamRange.Only)]));
        List<Spell> spells = [];
        foreach (var recorded in events.OrderBy(recorded => recorded.Position))
        {
            if (HeldAfter(recorded.Data) is not var (holder, grants))
                continue;

            Spell[] held =
            [
                .. grants.Select(grant => new Spell(holder, grant, recorded.Data is LicenceSet, recorded.Stamp)),
            ];
            var open = spells.FindAll(spell => spell.Holder == holder && spell.Ended is null);
            foreach (var spell in open.Where(spell => !held.Any(spell.IsSameAs)))
                spell.Ended = recorded.Stamp;
            spells.AddRange(held.Where(spell => !open.Exists(spell.IsSameAs)));
        }

        // A holder that is limited as it is added never held everything.
        return spells.FindAll(spell => spell.Ended?.Commit != spell.Granted.Commit);
    }

    private static (Holder, Grant[])? HeldAfter(object change) =>
        change switch
        {
            LicenceSet set => (set.Holder, set.Grants),
            UserAdded { Role: Role.Reader } user => (new Holder(HolderKind.User, user.Name), [Everything]),
            UserRevoked user => (new Holder(HolderKind.User, user.Name), []),
            WebhookChanged { Enabled: not true } hook => (
                new Holder(HolderKind.Webhook, $"{hook.Id}"),
                hook.Added ? [Everything] : []
            ),
            _ => null,
        };

    /// <param name="IsLimited">False where the holder has no licence, and so has everything.</param>
    private sealed record Spell(Holder Holder, Grant Grant, bool IsLimited, Stamp Granted)
    {
        public Stamp? Ended { get; set; }

        public bool IsSameAs(Spell other) => (Grant, IsLimited) == (other.Grant, other.IsLimited);

        public bool Covers(LocalDate day) =>
            day.IsWithin(Granted.RecordedAt.InUtc().Date, Ended?.RecordedAt.InUtc().Date)
            && day.IsWithin(from: null, Grant.Until);
    }
}

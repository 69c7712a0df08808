using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Users;

/// <summary>Who holds what: the fold of the licences' stream.</summary>
internal sealed class Licences
{
    public const string Stream = "licences";

    private readonly Dictionary<Holder, (Licence Licence, long Position)> latest = [];

    /// <summary>A folder is nothing but its licence.</summary>
    public IEnumerable<Holder> Folders => latest.Keys.Where(holder => holder.Kind == HolderKind.Folder);

    public static async Task<Licences> ReadAsync(LedgerView view)
    {
        var licences = new Licences();
        foreach (var recorded in await view.ListCachedAsync(StreamRange.Only(Stream)))
        {
            var set = (LicenceSet)recorded.Data;
            licences.latest[set.Holder] = (new Licence(set.Grants), recorded.Position);
        }
        return licences;
    }

    /// <summary>The event that limits a new holder; none where there are no limits.</summary>
    public static async Task<PendingEvent[]> FirstAsync(
        Holder holder,
        Grant[]? grants,
        LedgerStore ledger,
        LedgerView view
    )
    {
        if (grants is null)
            return [];
        await CheckAsync(grants, ledger, view);
        return [new PendingEvent(Stream, new LicenceSet(holder, grants, Reason: null))];
    }

    public static async Task CheckAsync(IEnumerable<Grant> grants, LedgerStore ledger, LedgerView view)
    {
        var today = ledger.Clock.GetCurrentInstant().InUtc().Date;
        foreach (var grant in grants)
        {
            if (grant.Until < today)
                throw new RefusalException($"The licence would end on {grant.Until:R}, which has passed.");
            if (grant.Index != Grant.EveryIndex)
                await CheckIndexAsync(grant.Index, view);
        }
    }

    public static async Task CheckIndexAsync(string id, LedgerView view)
    {
        if (id.Any(char.IsControl) || await view.LastAsync(StreamRange.Only(Streams.Index(id))) is null)
            throw new NotFoundException($"There is no index '{id}'. Create it first.");
    }

    /// <returns>Null where it is not limited.</returns>
    public Licence? Of(Holder holder) => latest.GetValueOrDefault(holder).Licence;

    /// <summary>A name that is added again does not inherit the licence of its revoked key.</summary>
    public Licence? Of(User user)
    {
        var (licence, position) = latest.GetValueOrDefault(new Holder(HolderKind.User, user.Name));
        return position > user.Added.Position ? licence : null;
    }
}

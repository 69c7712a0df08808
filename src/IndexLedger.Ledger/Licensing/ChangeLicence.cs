using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Licensing;

/// <summary>
/// Gives a holder some indices, each in place of any earlier grant of it. A holder that was not limited is from then on
/// limited to these.
/// </summary>
public sealed record GrantLicence(Actor Actor, Holder Holder, Grant[] Grants, string? Reason = null);

/// <param name="Indices">Empty for all that it holds.</param>
public sealed record EndLicence(Actor Actor, Holder Holder, IReadOnlyList<string> Indices, string? Reason = null);

/// <summary>Each answers with a sentence on what the holder then has.</summary>
public static class ChangeLicenceHandler
{
    public static Task<Recorded<string>> Handle(
        GrantLicence command,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Admin, "grant a licence");
        UserText.Check(command.Reason, "reason");
        return ledger.WriteAsync(command.Actor, view => GrantAsync(command, ledger, view), cancellation);
    }

    public static Task<Recorded<string>> Handle(EndLicence command, LedgerStore ledger, CancellationToken cancellation)
    {
        command.Actor.MustBe(Role.Admin, "end a licence");
        UserText.Check(command.Reason, "reason");
        return ledger.WriteAsync(command.Actor, view => EndAsync(command, ledger, view), cancellation);
    }

    private static async Task<Decision<string>> GrantAsync(GrantLicence command, LedgerStore ledger, LedgerView view)
    {
        var (holder, held) = await FindAsync(command.Holder, ledger, view);
        await Licences.CheckAsync(command.Grants, ledger, view);
        var others = (held?.Grants ?? []).ExceptBy(command.Grants.Select(grant => grant.Index), grant => grant.Index);
        return Decide(holder, [.. others, .. command.Grants], command.Reason);
    }

    private static async Task<Decision<string>> EndAsync(EndLicence command, LedgerStore ledger, LedgerView view)
    {
        var (holder, held) = await FindAsync(command.Holder, ledger, view);
        if (held is null && holder.Kind == HolderKind.Folder)
            throw new NotFoundException($"There is no folder {holder.Name}.");
        if (command.Indices.Count == 0)
            return Decide(holder, [], command.Reason);

        var kept = (held?.Grants ?? []).ExceptBy(command.Indices, grant => grant.Index).ToArray();
        if (held is null || kept.Any(grant => grant.Index == Grant.EveryIndex))
        {
            throw new RefusalException(
                $"Nothing would end: {holder} holds every index. End all that it holds, and grant what should stay."
            );
        }
        if (command.Indices.Except(held.Grants.Select(grant => grant.Index)).FirstOrDefault() is { } notHeld)
            throw new NotFoundException($"There is no grant of '{notHeld}': {holder} holds {held.Describe()}.");
        return Decide(holder, kept, command.Reason);
    }

    /// <returns>The holder under its recorded name, and its licence if it is limited.</returns>
    private static async Task<(Holder, Licence?)> FindAsync(Holder named, LedgerStore ledger, LedgerView view)
    {
        var licences = await Licences.ReadAsync(view);
        if (named.Kind == HolderKind.User)
        {
            var reader = await FindReaderAsync(named.Name, view);
            return (named with { Name = reader.Name }, licences.Of(reader));
        }

        var holder =
            named.Kind == HolderKind.Folder
                ? FindFolder(named, licences)
                : await FindWebhookAsync(named.Name, ledger, view);
        return (holder, licences.Of(holder));
    }

    private static async Task<User> FindReaderAsync(string name, LedgerView view) =>
        (await UserDirectory.ReadAsync(view)).Active(name) switch
        {
            null => throw new NotFoundException($"There is no user {name} with a key."),
            { Role: Role.Reader } reader => reader,
            _ => throw new RefusalException($"{name} is not a reader. Only a reader can be limited by a licence."),
        };

    private static async Task<Holder> FindWebhookAsync(string id, LedgerStore ledger, LedgerView view)
    {
        var hook = Guid.TryParse(id, out var guid) ? await Webhook.FindAsync(ledger, guid, view.Cancellation) : null;
        return hook switch
        {
            null => throw new NotFoundException($"There is no webhook {id}."),
            { Alerts: true } => throw new RefusalException(ManageWebhooksHandler.AlertsAreForStaff),
            _ => hook.AsHolder(),
        };
    }

    /// <summary>Names that differ only in case are one folder, as they are on some disks.</summary>
    private static Holder FindFolder(Holder named, Licences licences)
    {
        if (!IndexId.IsValid(named.Name) || named.Name.EndsWith('.'))
        {
            throw new RefusalException(
                "A folder's name has up to 64 letters, digits, dots, hyphens and underscores. "
                    + "It starts with a letter or a digit, and does not end in a dot."
            );
        }
        return licences.Folders.FirstOrDefault(
            folder => folder.Name.Equals(named.Name, StringComparison.OrdinalIgnoreCase),
            defaultValue: named
        );
    }

    private static Decision<string> Decide(Holder holder, Grant[] grants, string? reason)
    {
        string outcome = $"From now on, {holder} holds {new Licence(grants).Describe()}.";
        return new(outcome, [new PendingEvent(Licences.Stream, new LicenceSet(holder, grants, reason))])
        {
            Watches = [StreamRange.Only(Licences.Stream), StreamRange.Only(UserDirectory.Stream)],
        };
    }
}

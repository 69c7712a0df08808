using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Licensing;

/// <summary>The folders that the service writes subscriber files to, each as far as its licence goes.</summary>
internal static class LicensedFolders
{
    /// <param name="root">Each folder lies below it, under its name.</param>
    public static async Task<List<(SubscriberFolder Folder, Reading Reading)>> BelowAsync(string root, LedgerStore ledger, LedgerView view)
    {
        var licences = await Licences.ReadAsync(view);
        List<(SubscriberFolder, Reading)> folders = [];
        foreach (var holder in licences.Folders)
        {
            var reading = new Reading(ledger, view, Actor.Subscriber(licences.Of(holder)));
            folders.Add((new SubscriberFolder(Path.Combine(root, holder.Name)), reading));
        }
        return folders;
    }
}

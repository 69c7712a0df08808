using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Users;

internal sealed class UsersFeature : IDocumentFeature
{
    public IReadOnlyList<EventType> Events =>
        [
            new("user_added", typeof(UserAdded)),
            new("user_revoked", typeof(UserRevoked)),
            new("licence_set", typeof(LicenceSet)),
        ];

    public IReadOnlyList<Type> Documents => [typeof(CookieKey), typeof(EndedSession)];
}

using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Users;

/// <param name="KeyHash">SHA-256 of the key. A key is 256 random bits, so it needs no salt or slow hash.</param>
public sealed record UserAdded(string Name, Role Role, string KeyHash)
{
    /// <summary>
    /// True where the database's owner issued it, false where an admin did through the service, and null where that was
    /// not recorded.
    /// </summary>
    public bool? ByOwner { get; init; }

    /// <summary>The ids of an issuer who signed in through a provider.</summary>
    public string[]? Person { get; init; }

    /// <summary>Those for which a client may submit baskets.</summary>
    public string[]? Indices { get; init; }
}

public sealed record UserRevoked(string Name, string? Reason);

public sealed record User(string Name, Role Role, string KeyHash, Stamp Added, Stamp? Revoked = null)
{
    /// <summary>The admin who issued the key; null where the database's owner did.</summary>
    public Person? Issuer { get; init; }

    /// <inheritdoc cref="UserAdded.Indices"/>
    public IReadOnlyList<string> Indices { get; init; } = [];

    /// <summary>False where <see cref="Issuer"/> is only inferred from the name on the event.</summary>
    internal bool HasRecordedIssuer { get; init; }
}

/// <summary>Everyone who has had a key: the fold of the users' stream.</summary>
public sealed class UserDirectory(IReadOnlyList<User> users)
{
    public const string Stream = "users";

    private const string KeyPrefix = "il_";
    private const int KeyBytes = 32;

    public IReadOnlyList<User> All => users;

    public static async Task<UserDirectory> ReadAsync(LedgerView view)
    {
        List<User> users = [];
        foreach (var recorded in await view.ListAsync(StreamRange.Only(Stream)))
        {
            if (recorded.Data is UserAdded added)
            {
                string actor = recorded.Stamp.Actor;
                bool isByOwner = added.ByOwner
                    ?? !users.Exists(user => user is { Role: Role.Admin, Revoked: null } && user.Name == actor);
                users.Add(
                    new User(added.Name, added.Role, added.KeyHash, recorded.Stamp)
                    {
                        Issuer = isByOwner ? null : new Person(actor, added.Person),
                        HasRecordedIssuer = added.ByOwner is not null,
                        Indices = added.Indices ?? [],
                    }
                );
            }
            else if (recorded.Data is UserRevoked revoked)
            {
                int latest = users.FindLastIndex(user => user.Name == revoked.Name);
                users[latest] = users[latest] with { Revoked = recorded.Stamp };
            }
        }
        return new UserDirectory(users);
    }

    public static string NewKey() => KeyPrefix + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(KeyBytes));

    public static bool LooksLikeKey(string token) => token.StartsWith(KeyPrefix, StringComparison.Ordinal);

    public static string HashOf(string key) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key.Trim())));

    public User? Active(string name) =>
        users.FirstOrDefault(user =>
            user.Revoked is null && user.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>The admin who issued a key, the one who issued that admin's, and so on.</summary>
    internal IEnumerable<Person> IssuersOf(User? key)
    {
        while (key?.Issuer is { } issuer)
        {
            yield return issuer;
            long issuedAt = key.Added.Position;
            key = issuer.Ids is null
                ? users.LastOrDefault(user => user.Added.Position < issuedAt && user.Name == issuer.Name)
                : null;
        }
    }

    public User? WithKey(string key)
    {
        string hash = HashOf(key);
        return users.FirstOrDefault(user => user.Revoked is null && user.KeyHash == hash);
    }

    public Actor Authenticate(string key)
    {
        if (WithKey(key) is { } user)
            return new Actor(user.Name, user.Role);
        throw new ForbiddenException(
            "The key is not known to this ledger, or has been revoked. Ask an admin for a new one."
        );
    }
}

using System.Xml.Linq;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace IndexLedger.Web;

/// <summary>Keeps the keys that protect cookies in the database, so that every node accepts the same cookies.</summary>
internal static class CookieKeys
{
    public static IServiceCollection AddCookieKeys(this IServiceCollection services)
    {
        services.AddDataProtection().SetApplicationName("indexledger");
        services
            .AddOptions<KeyManagementOptions>()
            .Configure<LedgerStore>((keys, ledger) => keys.XmlRepository = new DatabaseRepository(ledger));
        return services;
    }

    // The interface has no asynchronous form. It is called at start-up, and then about once a day.
    private sealed class DatabaseRepository(LedgerStore ledger) : IXmlRepository
    {
        public IReadOnlyCollection<XElement> GetAllElements()
        {
            var keys = CookieKey.AllAsync(ledger).GetAwaiter().GetResult();
            return [.. keys.Select(key => XElement.Parse(key.Xml))];
        }

        public void StoreElement(XElement element, string friendlyName)
        {
            var key = new CookieKey(friendlyName, element.ToString());
            key.SaveAsync(ledger).GetAwaiter().GetResult();
        }
    }
}

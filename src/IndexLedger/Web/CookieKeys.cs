using System.Xml.Linq;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace IndexLedger.Web;

internal static class CookieKeys
{
    public static IServiceCollection AddCookieKeys(this IServiceCollection services)
    {
        services.AddDataProtection().SetApplicationName("indexledger");
        services
            .AddOptions<KeyManagementOptions>()
            .Configure<LedgerStore>((keys, ledger) => keys.XmlRepository = new InDatabase(ledger));
        return services;
    }

    // The interface has no asynchronous form. It is called at start-up, and then about once a day.
    private sealed class InDatabase(LedgerStore ledger) : IXmlRepository
    {
        public IReadOnlyCollection<XElement> GetAllElements() =>
            [.. CookieKey.AllAsync(ledger).GetAwaiter().GetResult().Select(key => XElement.Parse(key.Xml))];

        public void StoreElement(XElement element, string friendlyName) =>
            new CookieKey(friendlyName, element.ToString()).SaveAsync(ledger).GetAwaiter().GetResult();
    }
}

using IndexLedger.Hosting;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Wolverine;

namespace IndexLedger.Http;

/// <summary>One request's use of the ledger: who calls, the position that they read, and what they send.</summary>
public class LedgerCall(IHttpContextAccessor requests, LedgerStore ledger, ServiceOptions options)
{
    private const string PositionHeader = "IndexLedger-Position";

    internal HttpContext Context { get; } =
        requests.HttpContext ?? throw new InvalidOperationException("There is no request.");

    internal ServiceOptions Options => options;

    internal Actor Actor
    {
        get
        {
            var actor = Context.User.FindActor() ?? throw new ForbiddenException("Nobody is signed in.");
            return actor with { Request = Context.Features.Get<RequestId>() };
        }
    }

    private IMessageBus Bus => Context.RequestServices.GetRequiredService<IMessageBus>();

    /// <summary>The ledger as known at the request's <c>knownAt</c>, or else now.</summary>
    internal async Task<Reading> ReadAsync()
    {
        var knownAt = RequestValues.ParseOptional(Context.Request.Query["knownAt"], KnownAt.Parse) ?? KnownAt.Now;
        var view = await ledger.ViewAsync(knownAt, Context.RequestAborted, now: Context.Features.Get<LedgerView>());
        if (!Context.Response.HasStarted)
            Context.Response.Headers[PositionHeader] = $"{view.Position}";
        var reading = new Reading(ledger, view, Actor with { Licence = await FindLicenceAsync() });
        bool asReader = Context.Request.IsForApi() && RequestValues.ParseFlag(Context.Request.Query["asReader"]);
        return asReader ? reading.AsReaderThen() : reading;
    }

    internal Task<T> SendAsync<T>(object command) => Bus.InvokeAsync<T>(command, Context.RequestAborted);

    internal Task SendAsync(object message) => Bus.InvokeAsync(message, Context.RequestAborted);

    /// <summary>Always the licence of now, so that no earlier position brings back one that has ended.</summary>
    private async Task<Licence?> FindLicenceAsync()
    {
        if (Actor.IsStaff)
            return null;
        if (Context.User.FindKeyHash() is not { } keyHash)
            return Context.User.FindProvidedLicence();

        var now = Context.Features.Get<LedgerView>() ?? await ledger.ViewAsync(KnownAt.Now, Context.RequestAborted);
        return await Context.RequestServices.GetRequiredService<KnownUsers>().LicenceOfAsync(keyHash, now);
    }
}

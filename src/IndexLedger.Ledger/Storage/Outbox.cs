using Marten;
using Wolverine;
using Wolverine.Marten.Publishing;

namespace IndexLedger.Ledger.Storage;

/// <summary>Wolverine's outbox for the command at work: its messages are stored with its events, or not at all.</summary>
public sealed class Outbox(OutboxedSessionFactory sessions, IMessageContext context)
{
    internal IDocumentSession OpenSession() => sessions.OpenSession(context);

    internal ValueTask SendAsync(object message) => context.PublishAsync(message);
}

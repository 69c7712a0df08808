using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Users;
using Marten;

namespace IndexLedger.Ledger.Storage;

/// <summary>A feature that keeps Marten documents as well as events.</summary>
internal interface IDocumentFeature : IFeature
{
    static IEnumerable<IDocumentFeature> All => Features.All.OfType<IDocumentFeature>();

    static IEnumerable<ITransactionProjection> AllProjections => All.SelectMany(feature => feature.Projections);

    static IEnumerable<IAsyncProjection> AllAsyncProjections => All.SelectMany(feature => feature.AsyncProjections);

    IReadOnlyList<Type> Documents { get; }

    IReadOnlyList<ITransactionProjection> Projections => [];

    IReadOnlyList<IAsyncProjection> AsyncProjections => [];

    IReadOnlyList<DocumentIndex> SqlIndexes => [];

    /// <summary>Lets the feature add to every transaction that records a decision.</summary>
    /// <param name="position">The ledger's, once the transaction is committed.</param>
    void OnWrite(IDocumentOperations transaction, Actor actor, long position) { }
}

/// <param name="Keys">SQL expressions on the document's JSON, which is in the column <c>data</c>.</param>
internal sealed record DocumentIndex(string Name, Type Document, string Keys);

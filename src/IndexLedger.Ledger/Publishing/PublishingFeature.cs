using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Publishing;

/// <summary>Determinations, from the engine, and the read model of levels.</summary>
internal sealed class PublishingFeature : IDocumentFeature
{
    public IReadOnlyList<EventType> Events =>
        [
            new("state_carried_forward", typeof(StateCarriedForward), IsBulky: true),
            new("action_applied", typeof(ActionApplied)),
            new("divisor_changed", typeof(DivisorChanged)),
            new("level_published", typeof(LevelPublished), IsBulky: true),
            new("review_held", typeof(ReviewHeld), IsBulky: true),
            new("pro_forma_set", typeof(ProFormaSet), IsBulky: true),
            new("pro_forma_priced", typeof(ProFormaPriced), IsBulky: true),
            new("basket_reconstituted", typeof(BasketReconstituted), IsBulky: true),
            new("series_derived", typeof(SeriesDerived)),
            new("error_absorbed", typeof(ErrorAbsorbed), IsBulky: true),
            new("level_retracted", typeof(LevelRetracted)),
            new("notice_given", typeof(NoticeGiven)),
        ];

    public IReadOnlyList<Type> Documents => [typeof(PublishedDays)];

    public IReadOnlyList<ITransactionProjection> Projections => [new PublishedDaysProjection()];

    public IReadOnlyList<DocumentIndex> SqlIndexes =>
        [new("days_by_index", typeof(PublishedDays), "(data->>'index_id'), ((data->>'through_day')::int)")];
}

using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Oversight;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Events;

/// <summary>The stored name of every event. A name, once released, never changes or goes.</summary>
public static class EventTypes
{
    public const string Prices = "prices_recorded";

    public static IReadOnlyDictionary<string, Type> ByName { get; } =
        new Dictionary<string, Type>
        {
            // Facts, from outside
            ["import_recorded"] = typeof(ImportRecorded),
            [Prices] = typeof(PriceBatch),
            ["fields_recorded"] = typeof(FieldBatch),
            ["ticks_recorded"] = typeof(TickBatch),
            ["facts_recorded"] = typeof(FactsRecorded),
            ["facts_corrected"] = typeof(FactsCorrected),
            ["calendar_adopted"] = typeof(CalendarDefinition),

            // Determinations, from the engine
            ["state_carried_forward"] = typeof(StateCarriedForward),
            ["action_applied"] = typeof(ActionApplied),
            ["divisor_changed"] = typeof(DivisorChanged),
            ["level_published"] = typeof(LevelPublished),
            ["review_held"] = typeof(ReviewHeld),
            ["pro_forma_set"] = typeof(ProFormaSet),
            ["pro_forma_priced"] = typeof(ProFormaPriced),
            ["basket_reconstituted"] = typeof(BasketReconstituted),
            ["series_derived"] = typeof(SeriesDerived),
            ["error_absorbed"] = typeof(ErrorAbsorbed),
            ["level_retracted"] = typeof(LevelRetracted),
            ["notice_given"] = typeof(NoticeGiven),

            // Decisions, from people and from the policies that they set
            ["index_created"] = typeof(IndexCreated),
            ["ruling_adopted"] = typeof(RulingAdopted),
            ["corrections_assessed"] = typeof(CorrectionsAssessed),
            ["case_assessed"] = typeof(CaseAssessed),
            ["proposal_made"] = typeof(ProposalMade),
            ["vote_cast"] = typeof(VoteCast),
            ["case_closed"] = typeof(CaseClosed),
            ["case_reopened"] = typeof(CaseReopened),
            ["oversight_recorded"] = typeof(OversightRecorded),
            ["day_held"] = typeof(DayHeld),
            ["day_released"] = typeof(DayReleased),
            ["webhook_changed"] = typeof(WebhookChanged),
            ["user_added"] = typeof(UserAdded),
            ["user_revoked"] = typeof(UserRevoked),
        };

    private static readonly Dictionary<Type, string> Names = ByName.ToDictionary(pair => pair.Value, pair => pair.Key);

    /// <summary>These are stored as the bytes that were hashed, not as jsonb, whose parsing and rewriting would cost more than making them.</summary>
    public static IReadOnlySet<string> Bulky { get; } =
        new HashSet<string>
        {
            Prices,
            "fields_recorded",
            "ticks_recorded",
            "facts_recorded",
            "calendar_adopted",
            "level_published",
            "state_carried_forward",
            "review_held",
            "pro_forma_set",
            "pro_forma_priced",
            "basket_reconstituted",
            "error_absorbed",
        };

    public static string NameOf(Type type) => Names[type];

    public static byte[] Serialize(object data) =>
        data is PriceBatch prices
            ? PriceCodec.Write(prices)
            : JsonSerializer.SerializeToUtf8Bytes(data, data.GetType(), LedgerJson.Options);

    public static object Deserialize(string name, byte[] payload) =>
        name == Prices ? PriceCodec.Read(payload)
        : ByName.TryGetValue(name, out var type)
            ? JsonSerializer.Deserialize(payload, type, LedgerJson.Options)
                ?? throw new JsonException($"An event of type {name} is empty.")
        : throw new RefusalException(
            $"The ledger holds an event of type '{name}', which this version of IndexLedger does not know. Upgrade the program."
        );
}

using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Audit;

/// <summary>Every event is a fact from outside, a determination of the engine, or a decision.</summary>
internal static class EventFamily
{
    public const string Fact = "fact";
    public const string Determination = "determination";
    public const string Decision = "decision";

    /// <param name="typeName">The stored name of an event type.</param>
    public static string Of(string typeName)
    {
        var type = EventTypes.ByName[typeName];
        if (type.IsAssignableTo(typeof(Determination)) || type.IsAssignableTo(typeof(ILiveEvent)))
            return Determination;
        bool isInFactsFolder = type.Namespace?.EndsWith(".Facts", StringComparison.Ordinal) == true;
        return isInFactsFolder || typeName == "calendar_adopted" ? Fact : Decision;
    }
}

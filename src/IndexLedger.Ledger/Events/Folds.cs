using System.Runtime.CompilerServices;

namespace IndexLedger.Ledger.Events;

/// <summary>The fold of some recalled events hangs on the last of them, and so lasts for just as long as they are kept.</summary>
internal static class Folds<T> where T : class
{
    private static readonly ConditionalWeakTable<RecordedEvent, T> ByLastEvent = [];

    /// <param name="fold">The same for every call with these events and this type.</param>
    public static T Of(IReadOnlyList<RecordedEvent> events, Func<IReadOnlyList<RecordedEvent>, T> fold) => events is [.., var last] ? ByLastEvent.GetValue(last, _ => fold(events)) : fold(events);
}

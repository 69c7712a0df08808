using IndexLedger.Files.Input;

namespace IndexLedger.Api;

/// <summary>Marks a route whose query may hold the options of <see cref="ReadOptions.Fields"/>.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class TakesReadOptionsAttribute : Attribute;

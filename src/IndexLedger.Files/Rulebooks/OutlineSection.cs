namespace IndexLedger.Files.Rulebooks;

/// <summary>One part of a <see cref="RulebookOutline"/>.</summary>
public sealed record OutlineSection(string Heading, IReadOnlyList<OutlineLine> Lines);

/// <summary>One key or step of a rulebook, in words.</summary>
/// <param name="Purpose">What a step does, in general.</param>
/// <param name="Settings">What this rulebook sets.</param>
public sealed record OutlineLine(string Term, string? Purpose, string Settings);

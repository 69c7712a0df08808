namespace IndexLedger.Tests.Survival;

/// <summary>How long an undisturbed command takes, and so over how long to spread the kills.</summary>
/// <param name="Connected">From its first connection to its exit.</param>
/// <param name="Writing">From first taking a lock to last holding one.</param>
internal readonly record struct Timing(TimeSpan Connected, TimeSpan Writing);

namespace IndexLedger.Database;

/// <summary>
/// The database cannot be used. The message names the cause and the remedy, and never holds a password.
/// </summary>
internal sealed class DatabaseUnavailableException(string message, Exception? cause = null) : Exception(message, cause);

namespace IndexLedger.Engine;

/// <summary>A clear stop. The message names the cause and the remedy, and is shown to the user as it is.</summary>
public class RefusalException(string message, Exception? cause = null) : Exception(message, cause);

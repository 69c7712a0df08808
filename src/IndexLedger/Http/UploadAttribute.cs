namespace IndexLedger.Http;

/// <summary>Marks a route or a page that takes files, and so a larger body.</summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class)]
internal sealed class UploadAttribute : Attribute;

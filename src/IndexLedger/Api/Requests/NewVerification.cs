using System.Text.Json;

namespace IndexLedger.Api.Requests;

/// <param name="Checkpoints">As the checkpoint route gave them.</param>
public sealed record NewVerification(JsonElement[]? Checkpoints = null);

using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace IndexLedger.Tests.Support;

/// <summary>A response of the API.</summary>
internal sealed record Answer(int Status, string Body, IHeaderDictionary Headers)
{
    public JsonElement Json => JsonElement.Parse(Body);

    public List<JsonElement> Items => [.. Json.GetProperty("items").EnumerateArray()];

    public string Text(string member) => Json.GetProperty(member).ToString();
}

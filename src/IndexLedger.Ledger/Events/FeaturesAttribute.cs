using System.Reflection;

namespace IndexLedger.Ledger.Events;

/// <summary>
/// Lists the features. As it is an attribute of the assembly, the list is there without a set-up call,
/// and the layers that read it need know no feature.
/// </summary>
/// <param name="types">Each implements <see cref="IFeature"/>.</param>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class FeaturesAttribute(params Type[] types) : Attribute
{
    public IReadOnlyList<Type> Types => types;
}

internal static class Features
{
    public static IReadOnlyList<IFeature> All { get; } = CreateAll();

    private static List<IFeature> CreateAll()
    {
        List<IFeature> features = [];
        foreach (var listed in typeof(Features).Assembly.GetCustomAttributes<FeaturesAttribute>())
        {
            foreach (var type in listed.Types)
            {
                if (Activator.CreateInstance(type) is not IFeature feature)
                    throw new InvalidOperationException($"{type.Name} is listed as a feature, and is not one.");
                features.Add(feature);
            }
        }
        return features;
    }
}

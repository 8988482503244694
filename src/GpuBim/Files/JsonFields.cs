namespace GpuBim.Files;

/// <summary>The members of a JSON object, found by key in any case.</summary>
internal sealed class JsonFields(Place place, IReadOnlyList<JsonInput> members)
{
    public Place Place => place;

    public IReadOnlyList<JsonInput> Members => members;

    public JsonInput? Optional(string key) => members.FirstOrDefault(member => Matches(member, key));

    /// <summary>The member with this key. Call <see cref="Allow"/> first, or a misspelt key is reported as missing.</summary>
    public JsonInput Required(string key, string example) =>
        Optional(key) ?? throw place.Error($"\"{key}\" is missing; add it, as in \"{key}\": {example}.");

    /// <summary>Refuses every key but these, and any key that is given twice.</summary>
    /// <param name="owner">What the object describes, such as "a sphere".</param>
    /// <param name="keys">The keys that it may have.</param>
    public JsonFields Allow(string owner, IReadOnlyList<string> keys)
    {
        foreach (JsonInput member in members)
        {
            string key = keys.FirstOrDefault(key => Matches(member, key))
                ?? throw member.Place.Error(
                    $"unknown key {Wording.Quote(member.Key)} for {owner}; {Wording.Suggest(member.Key, keys)}");
            if (Optional(key) is JsonInput first && first != member)
            {
                throw member.Place.Error(
                    $"the key {Wording.Quote(member.Key)} is repeated, after line {first.Place.Line}; keep one \"{key}\".");
            }
        }

        return this;
    }

    /// <summary>As <see cref="Allow"/>, for the top level of a file, which may also state its version and its schema.</summary>
    public JsonFields AllowInFile(string owner, int newestVersion, IReadOnlyList<string> keys)
    {
        // The version comes first: it explains the unknown keys of a newer file.
        if (Optional("version") is JsonInput stated && stated.Number() is double version)
        {
            if (version < 1 || !double.IsInteger(version))
            {
                throw stated.Place.Error(
                    $"there is no version {Wording.Quote(stated.Text())}; write \"version\": {newestVersion}.");
            }

            if (version > newestVersion)
            {
                string found = FormattableString.Invariant($"this is {owner} of version {version}");
                throw stated.Place.Error(FormattableString.Invariant(
                    $"{found}, and this GpuBim reads up to version {newestVersion}; update GpuBim."));
            }
        }

        return Allow(owner, [.. keys, "version", "$schema"]);
    }

    private static bool Matches(JsonInput member, string key)
    {
        ReadOnlySpan<char> written = member.Key.AsSpan().Trim();
        return written.Equals(key, StringComparison.OrdinalIgnoreCase)
            || (British(key) is string other && written.Equals(other, StringComparison.OrdinalIgnoreCase));
    }

    private static string? British(string key) => key switch
    {
        "center" => "centre",
        "polarizability" => "polarisability",
        _ => null,
    };
}

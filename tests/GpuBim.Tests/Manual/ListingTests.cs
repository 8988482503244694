using System.Text.RegularExpressions;
using GpuBim.Campaigns;
using GpuBim.Cli;
using GpuBim.Cli.Options;

namespace GpuBim.Tests.Manual;

/// <summary>What can be checked of the manual without running it.</summary>
public partial class ListingTests
{
    private static readonly Listing[] Listings = [.. Listing.Pages.SelectMany(Listing.On)];

    private static IEnumerable<string> Commands => Listings.SelectMany(listing => listing.Commands).Select(each => each.Line);

    [Fact]
    public void NoListingEscapesTheTests()
    {
        string[] languages = ["sh", "console", "csharp", "python", "c", "fortran", "json", "text"];
        Assert.All(Listings, listing => Assert.Contains(listing.Language, languages));
        const string Marks = @"^(|slow|cluster|install|native|wheel|varies|internal|file \S+)$";
        Assert.All(Listings, listing => Assert.Matches(Marks, listing.Mark));
        Assert.All(Listing.Pages, page => Assert.DoesNotMatch(@"(?m)^( {4}(\$|gpubim|dotnet) | +```)", Checkout.Read(page)));
    }

    [Fact]
    public void EveryCommandOfTheToolParses()
    {
        string[][] commands = [.. Commands.Select(Reader.ToolArguments).OfType<string[]>()];
        Assert.NotEmpty(commands);
        Assert.All(commands, arguments => UsageErrors.ThrowIfAny(Tool.Parse(arguments)));
    }

    [Fact]
    public void TheProjectsAndTestsThatCommandsNameExist()
    {
        IEnumerable<string> Values(string option) => Commands.Select(Listing.Words)
            .SelectMany(words => words.Zip(words[1..])).Where(pair => pair.First == option).Select(pair => pair.Second);
        string[] tests = [.. GetType().Assembly.GetExportedTypes().SelectMany(t => t.GetMethods(), (t, m) => $"{t}.{m.Name}")];
        Assert.All(Values("--project"), project => Assert.NotEmpty(Checkout.Files(project, "*.csproj")));
        Assert.All(
            Values("--filter").SelectMany(filter => filter.Split('|')).Where(term => !term.Contains('=')),
            term => Assert.Contains(tests, test => test.Contains(term, StringComparison.Ordinal)));
    }

    [Fact]
    public void EveryJsonListingIsASceneOrACampaign() => Assert.All(
        Listings.Where(listing => listing.Language == "json").Select(listing => listing.Text),
        text => _ = text.Contains("\"task\"") ? CampaignFile.Parse(text).Count : SceneFile.Parse(text).Bodies.Count);

    [Fact]
    public void EveryLinkLeadsSomewhere() => Assert.Empty(
        from page in Listing.Pages
        from link in Link().Matches(Checkout.Read(page))
        let anchor = link.Groups["anchor"].Value
        let target = link.Groups["file"].Value is [_, ..] name ? Path.Combine(Path.GetDirectoryName(page)!, name) : page
        where !Path.Exists(Path.Combine(Checkout.Root, target)) || (anchor != "" && !Anchors(target).Contains(anchor))
        select $"{page}: {link}");

    [Theory]
    [InlineData("Energy 7.26731634", "Energy   7.2673163", true)]
    [InlineData("Energy 7.26731634", "Energy 7.2674163", false)]
    [InlineData("C 1.2305e-12", "C 1.2405e-12", false)]
    [InlineData("bim: 2600 unknowns, 0.99 s", "bim: 2700 unknowns, 12.5 s", true)]
    [InlineData("bim: 2600 unknowns", "axial: 2600 unknowns", false)]
    [InlineData("26 points", "27 points", false)]
    [InlineData("a\n...\nd", "a\nb\nc\nd", true)]
    [InlineData("a\nd", "a\nb\nd", false)]
    [InlineData("a", "a\nb", false)]
    public void OutputsMayDifferOnlyInTimesAndLastDigits(string shown, string actual, bool agree) =>
        Assert.Equal(agree, Transcript.Difference(shown, actual) is null);

    private static IEnumerable<string> Anchors(string page) =>
        from line in Checkout.Read(page).Split('\n')
        where line.StartsWith('#')
        select string.Concat(line.TrimStart('#').Trim().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-'))
            .ToLowerInvariant();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#\s]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();
}

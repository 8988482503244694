namespace GpuBim.Tests.Manual;

/// <summary>Runs the snippets and commands of the README and docs/, and compares what they print with what is shown.</summary>
[Trait("Category", "Slow")]
public class PageTests
{
    public static TheoryData<string> Pages => [.. Listing.Pages.Where(page => Listing.On(page).Any())];

    [Theory]
    [MemberData(nameof(Pages))]
    public void APageDoesWhatItShows(string page)
    {
        using var reader = new Reader();
        Assert.All(Listing.On(page), reader.Follow);
    }

    [Theory]
    [InlineData("csharp", "System.Console.WriteLine(new GpuBim.Sphere(1).InnerRadius);", null)]
    [InlineData("csharp", "System.Console.WriteLine(new GpuBim.Sphere(2).Radius);", "1")]
    [InlineData("sh", "gpubim pair --separation -1", null)]
    public void AStaleListingFails(string language, string text, string? output)
    {
        using var reader = new Reader();
        Assert.ThrowsAny<Xunit.Sdk.XunitException>(() => reader.Follow(new("nowhere", language, "", text, output)));
    }
}

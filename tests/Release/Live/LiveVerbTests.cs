using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release.Live;

/// <summary>The verbs that need a controller at its real pace.</summary>
public class LiveVerbTests
{
    [Theory]
    [InlineData(Released.First, "status", "status", "covariance")]
    [InlineData(Released.First, "get-covariance", "get", "covariance")]
    [InlineData(Released.First, "get-rcnn", "get", "rcnn")]
    [InlineData(Released.First, "get-composite-acc", "get", "composite-acc")]
    [InlineData(Released.Second, "status", "status", "covariance")]
    [InlineData(Released.Second, "get-covariance", "get", "covariance")]
    [InlineData(Released.Second, "get-covariance-regression", "get", "covariance-regression")]
    [InlineData(Released.Second, "get-two-site", "get", "two-site")]
    public void A_client_of_the_port_prints_every_released_field(
        string release,
        string output,
        string verb,
        string decoder
    )
    {
        using var scratch = new Scratch();
        using var served = new Served(scratch["state"], "--profile", Released.Profile(decoder, release));
        Released.AssertPrintsFieldsOf(release, output, verb, "--state", served.State);
    }

    [Theory]
    [InlineData(Released.First)]
    [InlineData(Released.Second)]
    public void Latency_prints_every_released_field(string release) =>
        Released.AssertPrintsFieldsOf(
            release,
            "latency",
            "latency",
            "--profile",
            Released.Profile("covariance", release),
            "--seconds",
            "2"
        );
}

using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release.Live;

/// <summary>The verbs that need a controller at its real pace.</summary>
public class LiveVerbTests
{
    [Theory]
    [InlineData("status", "status", "covariance")]
    [InlineData("get-covariance", "get", "covariance")]
    [InlineData("get-rcnn", "get", "rcnn")]
    [InlineData("get-composite-acc", "get", "composite-acc")]
    public void A_client_of_the_port_prints_every_released_field(string output, string verb, string decoder)
    {
        using var scratch = new Scratch();
        using var served = new Served(scratch["state"], "--profile", Released.Profile(decoder));
        Released.AssertPrintsFieldsOf(output, verb, "--state", served.State);
    }

    [Fact]
    public void Latency_prints_every_released_field() =>
        Released.AssertPrintsFieldsOf(
            "latency",
            "latency",
            "--profile",
            Released.Profile("covariance"),
            "--seconds",
            "2"
        );
}

// Resolves a multisampled image: each pixel is the mean of its samples. It has a bug.
Texture2DMS<float4> scene : register(t0);

float4 main(float4 position : SV_Position) : SV_Target
{
    uint width, height, samples;
    scene.GetDimensions(width, height, samples);

    float4 sum = 0;
    for (uint i = 1; i <= samples; i++)
        sum += scene.Load(int2(position.xy), i);
    return sum / samples;
}

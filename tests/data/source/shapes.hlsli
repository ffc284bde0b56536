struct Particle
{
    float3 pos;
    uint id;
    float2 trail[2];
};

float square(float x)
{
    float result = x * x;
    return result;
}

{ A set is written { like this }
begin
end.

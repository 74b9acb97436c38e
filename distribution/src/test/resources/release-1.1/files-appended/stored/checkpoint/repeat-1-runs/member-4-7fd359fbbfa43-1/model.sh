# The field stays as it is.
echo "member 4 reached 2"

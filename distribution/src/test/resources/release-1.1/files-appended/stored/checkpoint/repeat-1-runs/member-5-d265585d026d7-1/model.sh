# The field stays as it is.
echo "member 5 reached 2"
